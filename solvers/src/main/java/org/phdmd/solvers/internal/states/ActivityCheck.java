package org.phdmd.solvers.internal.states;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.ComputationException;
import org.phdmd.core.DeclinedException;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.Setting;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.analysis.FrequencyResponse;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.frequency.FrequencyBand;
import org.phdmd.core.io.DataLayout.Role;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.OutputForm;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.ModelClass;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.internal.Thresholds;
import org.phdmd.solvers.internal.statistics.BandNorm;
import org.phdmd.solvers.internal.statistics.Comparison;
import org.phdmd.solvers.internal.statistics.InputBand;
import org.phdmd.solvers.internal.statistics.Significance;
import org.phdmd.solvers.internal.trust.PortForm;

/** Finds why a passive model is clearly worse than an unconstrained one, by trying each remedy. */
final class ActivityCheck {
  private static final int MOST_STEPS = 20;

  private static final int MOST_PORTS = 4;

  private final Excerpt excerpt;
  private final Optimum free;
  private final Experiment experiment;
  private final Hamiltonian energy;
  private final ModelClass allowed;
  private final DoubleConsumer progress;

  ActivityCheck(
      ConditionSearch search, Hamiltonian energy, ModelClass allowed, DoubleConsumer progress) {
    excerpt = search.excerpt;
    this.energy = energy;
    this.allowed = allowed;
    this.progress = progress;
    free = search.free;
    experiment = excerpt.experiment.withConditions(search.shown().conditions());
  }

  /** The most likely model of the fit's class; empty if that does not explain the data. */
  Optional<Optimum> explaining(Model fitted, boolean refined) {
    Supplier<Optional<Optimum>> fromFree = () -> passive(allowed).filter(this::explains);
    Supplier<Optional<Optimum>> fromFit = () -> passive(fitted).filter(this::explains);
    return refined ? fromFit.get().or(fromFree) : fromFree.get().or(fromFit);
  }

  /** The most likely model of a class; empty if no energy is found, or it cannot be simulated. */
  private Optional<Optimum> passive(ModelClass within) {
    return passive(free.estimate(), experiment, within);
  }

  /**
   * The same, searched from a given model. That is the better start if it is refined, or if the
   * unconstrained model's fast poles are uncertain.
   */
  private Optional<Optimum> passive(Model start) {
    Model origin = free.estimate().origin();

    try {
      return Optional.of(
          new LikelihoodSearch(free.data(), allowed, MOST_STEPS, progress)
              .from(
                  Estimate.of(start, free.data())
                      .withOffsets(origin.surroundings().hasOffsets())
                      .under(origin.sampling(), free.estimate().delay()),
                  LikelihoodSearch.Start.FAR,
                  false));
    } catch (ComputationException overflow) {
      return Optional.empty();
    }
  }

  private Optional<Optimum> passive(Estimate start, Experiment samples, ModelClass within) {
    try {
      Measurements data = free.data().like(samples.data().trajectories(), start.delay());
      return Optional.of(
          PassiveSearch.from(
              start, data, samples.trainingData(), energy, within, MOST_STEPS, progress));
    } catch (DeclinedException | ComputationException none) {
      return Optional.empty();
    }
  }

  /** Whether the model is not clearly worse than the unconstrained one. */
  private boolean explains(Optimum passive) {
    Comparison price = free.against(passive);
    int size = energy.size() + experiment.data().inputCount();
    // An unconstrained model of too few states gains by creating energy, so it must then halve the
    // error.
    return !price.isClear(Significance.STRICT, size * (size + 1) / 2)
        || price.effect() < Thresholds.ACTIVE_WITH_STATES
        || (!price.residuals().areWhite() && price.after() > Thresholds.HALVED * price.before());
  }

  private boolean isRemedy(Optional<Optimum> passive) {
    return passive.filter(this::explains).isPresent();
  }

  /**
   * Whether the unconstrained model, with its phase turned by a factor, absorbs power in nearly all
   * of the band.
   */
  private boolean isPassiveTimes(Complex factor) {
    FrequencyBand band = InputBand.of(experiment.data());
    Analysis analysis = Analysis.of(free.estimate().model().system());
    FrequencyResponse response =
        analysis.response(BandNorm.of(band, analysis.poles()).frequencies());
    List<Complex> values =
        IntStream.range(0, experiment.data().inputCount())
            .boxed()
            .flatMap(port -> response.values(port, port).stream())
            .toList();
    return Vectors.norm(
            values.stream()
                .mapToDouble(value -> Math.min(0, value.multiply(factor).getReal()))
                .toArray())
        < Thresholds.DOUBTFUL * Vectors.norm(values.stream().mapToDouble(Complex::norm).toArray());
  }

  /** The note for data that the best model of the fit's class does not explain. */
  Diagnostic cause(Dataset names) {
    int m = experiment.data().inputCount();
    // The sign is reversed at each port alone, and then at all ports.
    for (int port = m > MOST_PORTS || m == 1 ? m : 0; port <= m && m > 0; port++) {
      int reversed = port;
      double[] signs = Vectors.of(m, i -> reversed == m || i == reversed ? -1 : 1);
      UnaryOperator<Trajectory> reverse = run -> run.withOutputs(run.outputs().scaleRows(signs));
      Experiment turned =
          experiment.withTrajectories(excerpt.runs().stream().map(reverse).toList());
      if (isRemedy(passive(free.estimate().withOutputSigns(signs), turned, allowed))) {
        return Diagnostic.of(
            "active",
            "a passive model fits only with the sign of "
                + (m > 1 && reversed == m
                    ? "the outputs"
                    : "the output " + Words.quote(names.channel(Role.OUTPUTS, reversed % m).name()))
                + " reversed; input times output must be the power that flows in");
      }
    }
    if (!allowed.feedthrough()
        && isRemedy(
            passive(new ModelClass(true, allowed.dissipation(), allowed.learnedEnergy())))) {
      return Diagnostic.of(
          "active",
          "a passive model fits only with feedthrough; leave out ",
          Setting.of("feedthrough", "none"));
    }
    if (!allowed.dissipation()
        && isRemedy(
            passive(new ModelClass(allowed.feedthrough(), true, allowed.learnedEnergy())))) {
      return Diagnostic.of(
          "active",
          "a passive model fits only with losses; leave out ",
          Setting.of("dissipation", "none"));
    }
    if (!allowed.learnedEnergy()
        && (m == 0
            ? Analysis.of(free.estimate().model().system()).isStable()
            : isRemedy(passive(new ModelClass(true, true, true))))) {
      Diagnostic wrong =
          Diagnostic.of(
              "active",
              "the data create energy under this H, but not under another; check H and its units");
      return m == 0 ? wrong : wrong.followedBy(", or give ", Setting.of("hamiltonian", "learn"));
    }
    Optional<Diagnostic> form =
        m == 0 ? Optional.empty() : PortForm.cause(OutputForm.DIRECT, this::isPassiveTimes);
    if (form.isPresent() && !form.get().settings().isEmpty() && !isPassiveTimes(Complex.ONE)) {
      return Diagnostic.of(
          "active",
          "the input and the output do not look like a port. ",
          form.get(),
          " with ",
          Setting.of("hide-states", true));
    }
    return Diagnostic.of(
        "active",
        "no passive model fits as well as an unconstrained one: the system is active, or its inputs"
            + " times its outputs are not a power. Signals that are not ports belong in ",
        Setting.of("disturbances"),
        " and ",
        Setting.of("sensors"));
  }
}
