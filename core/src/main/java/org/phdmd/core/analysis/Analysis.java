package org.phdmd.core.analysis;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.ComputationException;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.NotApi;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.cache.Memo;
import org.phdmd.core.internal.realization.Realization;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Svd;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.Decoupling;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.PortHamiltonianForm;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.core.text.Words;

/**
 * The poles, norms and passivity of G(s) = C (sE − A)⁻¹ B + D. The system is reduced to Schur form
 * once, and each result is computed when first asked for. Safe to share between threads.
 *
 * <p>Poles on the stability boundary that no input reaches or no output sees take no part. Where a
 * discrete system meets a continuous one, it is mapped to continuous time by z = (1 + s·h/2)/(1 −
 * s·h/2). If E is singular, the algebraic equations are removed first, and G is strictly proper + D
 * + sL.
 */
public final class Analysis {
  private final LtiSystem whole;
  private final double step;
  private final boolean portHamiltonian;

  /** The system of the finite poles, whose E is invertible. */
  private final Lazy<LtiSystem> ordinary;

  private final Lazy<Spectrum> spectrum = new Lazy<>(this::findSpectrum);
  private final Lazy<Optional<StableSystem>> stable = new Lazy<>(this::findStable);
  private final Memo<Boolean, GramianFactor> gramians = new Memo<>();
  private final Lazy<Optional<Balanced>> balanced = new Lazy<>(this::findBalanced);
  private final Lazy<Norm> hinf = new Lazy<>(this::findHinf);

  private final Lazy<Boolean> defective = new Lazy<>(this::findDefective);
  private final Lazy<Passivity> passivity = new Lazy<>(this::findPassivity);

  private Analysis(LtiSystem system) {
    whole = system;
    step = system.step();
    portHamiltonian = system instanceof PortHamiltonianForm;
    ordinary = new Lazy<>(() -> system.decoupling().dense().proper());
  }

  private Spectrum findSpectrum() {
    LtiSystem system = ordinary.get();
    Realization form =
        Realization.deflated(system, system.order()).orElseGet(() -> Realization.of(system));
    if (system instanceof PortHamiltonianSystem lossless && lossless.r().maxAbs() == 0) {
      form = new Realization(form.a().skew(), form.b(), form.c(), form.d(), form.lift());
    }
    return new Spectrum(
        portHamiltonian ? form : form.balanced(),
        system.isDiscrete(),
        portHamiltonian,
        form.order() < system.order());
  }

  /**
   * A singular pencil, or one of an index above 2, is refused when the first result is asked for.
   */
  public static Analysis of(LtiSystem system) {
    return new Analysis(system);
  }

  /**
   * 0 if E is invertible, 1 if some states follow the input at once, and 2 if they may follow its
   * derivative.
   */
  public int index() {
    return whole.decoupling().index();
  }

  /** The number of finite poles, which is the order if E is invertible. */
  public int finiteOrder() {
    return whole.decoupling().finiteOrder().orElseGet(() -> ordinary.get().order());
  }

  /** The limit of G(s) − sL at infinity, p×m. It is the system's own D if E is invertible. */
  public Matrix feedthrough() {
    return whole.decoupling().proper().d();
  }

  /** The L of G(s) = strictly proper + D + sL, p×m. It is zero below index 2. */
  public Matrix improper() {
    return whole.decoupling().improper();
  }

  /** The finite poles, least stable first. */
  public List<Complex> poles() {
    return spectrum.get().poles;
  }

  /** How many poles lie beyond the stability boundary by more than round-off. */
  public int unstablePoles() {
    return portHamiltonian ? 0 : spectrum.get().unstable;
  }

  /**
   * Whether free motion stays bounded. Simple poles on the boundary, as of a lossless system, are
   * allowed.
   */
  public boolean isStable() {
    return portHamiltonian || (spectrum.get().unstable == 0 && !defective.get());
  }

  /** Why the system is not stable though no pole lies beyond the boundary. */
  public Optional<String> stabilityWarning() {
    return isStable() || unstablePoles() > 0
        ? Optional.empty()
        : Optional.of(
            "free motion grows without bound, as in a double integrator: a pole on the stability"
                + " boundary is repeated and defective");
  }

  /**
   * Deflation drops poles at 0, and one of them may continue a chain that begins among the rest.
   */
  private boolean findDefective() {
    Spectrum reached = spectrum.get();
    LtiSystem system = ordinary.get();
    if (reached.isDefective()) {
      return true;
    }
    if (step > 0 || reached.realization.order() == system.order() || !reached.mayHavePoleAtZero()) {
      return false;
    }
    Spectrum all = new Spectrum(Realization.of(system).balanced(), false, false, false);
    return all.isDefective() || all.hasSplitChain();
  }

  /** Whether {@link #passivity} found the system passive; false also where it could not decide. */
  public boolean isPassive() {
    return passivity().verdict().orElse(false);
  }

  /**
   * Whether the system is square, stable and positive real, to a relative 1e-8. Without ports,
   * whether it is stable.
   */
  public Passivity passivity() {
    return passivity.get();
  }

  private Passivity findPassivity() {
    int ports = whole.inputCount();
    if (portHamiltonian || ports != whole.outputCount() || ports == 0) {
      return Passivity.of(ports == whole.outputCount() && isStable());
    }
    return Decoupling.isPassive(improper())
        ? new PassivityCheck(ordinary.get(), this, spectrum.get()).run()
        : Passivity.of(false);
  }

  /** The H2 norm of the strictly proper part G − D − sL. */
  public Norm h2() {
    return stable.get().isEmpty()
        ? Norm.infinite(spectrum.get().obstacle)
        : Norm.of(gramian(true).norm());
  }

  /**
   * The supremum over ω of the largest singular value of G(iω), or of G(exp(iωh)). It is infinite
   * if there is a term in s.
   */
  public Norm hinf() {
    return improper().maxAbs() > 0
        ? Norm.infinite("the response grows with the frequency, since it has a term in s")
        : properHinf();
  }

  /** The H∞ norm of the proper part G − sL. */
  public Norm properHinf() {
    return hinf.get();
  }

  /**
   * The balanced form of the proper part, for a discrete system after the bilinear transform; empty
   * if the norms are infinite.
   */
  public Optional<Balanced> balanced() {
    return balanced.get();
  }

  /**
   * The proper part of a stable, continuous system with ports, split into what decays and what does
   * not.
   */
  @NotApi
  public UndampedSplit undampedSplit() {
    return UndampedSplit.of(spectrum.get(), feedthrough());
  }

  /**
   * For a large sparse system, a small model of its proper part with the same response at those
   * angular frequencies, to seven digits; empty if that takes over 800 states.
   */
  @NotApi
  public Optional<Model> projectedFor(double... frequencies) {
    return SparseTransfer.basisFor(whole, frequencies).map(whole.decoupling()::projected);
  }

  private Optional<Balanced> findBalanced() {
    return stable
        .get()
        .map(
            own ->
                Balanced.of(
                    own.form().n == own.real().order()
                        ? own.real()
                        : own.form().real(own.real().d())));
  }

  /**
   * ‖G − G_true‖ / ‖G_true‖ in H2, of the strictly proper parts; empty if the true norm is zero or
   * infinite.
   */
  public Optional<Norm> h2Error(Analysis truth) {
    requireComparable(truth);
    boolean sameDomain = whole.hasStep(truth.step);
    if (truth.stable.get().isEmpty()) {
      return Optional.empty();
    }
    GramianFactor reference = truth.gramian(sameDomain);
    return relative(
        reference.norm(),
        own -> Norm.of(reference.distance(sameDomain ? own.impulse() : own.form())));
  }

  /**
   * ‖G − G_true‖ / ‖G_true‖ in H∞, of the proper parts; empty if the true norm is zero or infinite.
   */
  public Optional<Norm> hinfError(Analysis truth) {
    requireComparable(truth);
    return truth
        .stable
        .get()
        .flatMap(
            reference ->
                relative(truth.properHinf().value(), own -> new PeakSearch(reference, own).run()));
  }

  /** ‖D − D_true‖₂, which the H2 error leaves out. It is absolute, since D_true is often zero. */
  public double feedthroughError(Analysis truth) {
    requireComparable(truth);
    return Svd.of(
            whole.hasStep(truth.step)
                ? feedthrough().minus(truth.feedthrough())
                : continuousFeedthrough().minus(truth.continuousFeedthrough()))
        .norm();
  }

  /** ‖L − L_true‖₂, which both norms leave out. It is absolute too. */
  public double improperError(Analysis truth) {
    requireComparable(truth);
    return Svd.of(improper().minus(truth.improper())).norm();
  }

  /**
   * A warning if both systems are discrete with different steps, which changes what errors mean.
   */
  public Optional<String> comparisonWarning(Analysis truth) {
    return step == 0 || truth.step == 0 || whole.hasStep(truth.step)
        ? Optional.empty()
        : Optional.of(
            "the model has a step of "
                + Words.number(step, 8)
                + " and the true one of "
                + Words.number(truth.step, 8)
                + ", so both are compared in continuous time, by the bilinear transform");
  }

  /** G at a point s, or at z for a discrete system, as p rows of m entries. */
  public Complex[][] transfer(Complex point) {
    TransferValues values = at(new double[] {point.getReal()}, new double[] {point.getImaginary()});
    Matrix improper = improper();
    Complex[][] result = new Complex[improper.rows()][improper.columns()];
    for (int i = 0; i < improper.rows(); i++) {
      for (int j = 0; j < improper.columns(); j++) {
        result[i][j] =
            improper.get(i, j) == 0
                ? values.get(0, i, j)
                : values.get(0, i, j).add(point.multiply(improper.get(i, j)));
      }
    }
    return result;
  }

  /** G(iω) at angular frequencies; a discrete system is mapped to continuous time. */
  public FrequencyResponse response(double... frequencies) {
    return properResponse(frequencies).plusImproper(improper());
  }

  /** The same for the proper part G − sL. */
  @NotApi
  public FrequencyResponse properResponse(double... frequencies) {
    return new FrequencyResponse(
        frequencies.clone(), bilinearAt(new double[frequencies.length], frequencies));
  }

  TransferValues bilinearAt(double[] sr, double[] si) {
    if (step == 0) {
      return at(sr, si);
    }
    List<Complex> z =
        IntStream.range(0, sr.length)
            .mapToObj(k -> new Complex(sr[k], si[k]).multiply(step / 2))
            .map(s -> Complex.ONE.add(s).divide(Complex.ONE.subtract(s)))
            .toList();
    return at(
        Vectors.of(sr.length, k -> z.get(k).getReal()),
        Vectors.of(sr.length, k -> z.get(k).getImaginary()));
  }

  private TransferValues at(double[] sr, double[] si) {
    if (whole.isLargeAndSparse()) {
      return SparseTransfer.at(whole, sr, si, small -> of(small).at(sr, si));
    }
    Spectrum sorted = spectrum.get();
    return (sorted.decaying == null ? sorted.whole : sorted.decaying).at(sr, si, feedthrough());
  }

  private Matrix continuousFeedthrough() {
    Matrix d = feedthrough();
    if (step == 0) {
      return d;
    }
    Matrix value =
        at(new double[] {-1}, new double[] {0}).real(0).block(0, d.rows(), 0, d.columns());
    if (!value.isFinite()) {
      throw new ComputationException(
          "a discrete system with a pole at -1 has no continuous-time image");
    }
    return value;
  }

  private Optional<Norm> relative(double scale, Function<StableSystem, Norm> distance) {
    return scale == 0
        ? Optional.empty()
        : Optional.of(
            stable
                .get()
                .map(own -> distance.apply(own).dividedBy(scale))
                .orElseGet(() -> Norm.infinite(spectrum.get().obstacle)));
  }

  private GramianFactor gramian(boolean ownDomain) {
    StableSystem own = stable.get().orElseThrow();
    return gramians.get(
        ownDomain && step > 0, () -> new GramianFactor(ownDomain ? own.impulse() : own.form()));
  }

  private Optional<StableSystem> findStable() {
    Spectrum sorted = spectrum.get();
    return Optional.ofNullable(sorted.decaying)
        .map(
            form ->
                step == 0
                    ? new StableSystem(form, sorted.realization, form)
                    : StableSystem.bilinear(
                        form.n == sorted.whole.n ? sorted.realization : form.real(feedthrough()),
                        step));
  }

  private Norm findHinf() {
    Norm peak =
        stable
            .get()
            .map(own -> new PeakSearch(own, null).run())
            .orElseGet(() -> Norm.infinite(spectrum.get().obstacle));
    return step == 0 || peak.frequency().isEmpty()
        ? peak
        : Norm.peak(peak.value(), 2 / step * Math.atan(peak.frequency().getAsDouble() * step / 2));
  }

  private void requireComparable(Analysis other) {
    if (!whole.d().size().equals(other.whole.d().size())) {
      throw new InvalidInputException(
          "the systems cannot be compared: their outputs x inputs are "
              + whole.d().size()
              + " and "
              + other.whole.d().size());
    }
  }
}
