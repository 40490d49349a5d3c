package org.phdmd.core.frequency;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.NotApi;
import org.phdmd.core.Setting;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.checks.Require;
import org.phdmd.core.data.Channels;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.OutputForm;
import org.phdmd.core.system.Sampling;
import org.phdmd.core.text.Words;

/** A response of m ports at k frequencies, as it was measured. All values are finite. Immutable. */
public final class FrequencyData {
  /**
   * A response below this, relative to that at the next frequency, is zero, and no error is
   * relative to it.
   */
  private static final double ZERO = 1e-9;

  private double[] frequencies;

  /** m²×k, with entry (i, j) in row i + j·m. */
  private Matrix real;

  private Matrix imaginary;
  private Parameter parameter = Parameter.IMPEDANCE;
  private double[] reference = {};
  private FrequencyUnit unit = FrequencyUnit.RADIANS;
  private String valueUnit = "";
  private List<Origin> origins = List.of();
  private List<Path> files = List.of();
  private List<Diagnostic> diagnostics = List.of();

  private FrequencyData(double[] frequencies, Matrix real, Matrix imaginary) {
    this.frequencies = frequencies;
    this.real = real;
    this.imaginary = imaginary;
  }

  /**
   * An impedance at k angular frequencies in any order, from 0 on. Its real and imaginary parts are
   * m²×k, with entry (i, j), from input j to output i, in row i + j·m.
   */
  public static FrequencyData of(double[] frequencies, Matrix real, Matrix imaginary) {
    int ports = (int) Math.round(Math.sqrt(real.rows()));
    Require.that(
        ports > 0 && ports * ports == real.rows(),
        "a response of m ports has m x m entries, but this one has " + real.rows());
    Require.that(
        frequencies.length > 0
            && real.columns() == frequencies.length
            && imaginary.size().equals(real.size()),
        "there are "
            + frequencies.length
            + " frequencies for real parts of "
            + real.size()
            + " and imaginary ones of "
            + imaginary.size());
    Require.that(real.isFinite() && imaginary.isFinite(), "the response holds NaN or infinity");
    Arrays.stream(frequencies)
        .forEach(
            omega ->
                Require.that(
                    omega >= 0 && Double.isFinite(omega),
                    "a frequency must be finite and not negative, unlike " + Words.number(omega)));
    int[] order =
        IntStream.range(0, frequencies.length)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> frequencies[k]))
            .mapToInt(k -> k)
            .toArray();
    FrequencyData given = new FrequencyData(frequencies, real, imaginary);
    given.origins = IntStream.range(0, order.length).mapToObj(k -> new Origin("", k, "")).toList();
    return given.at(order);
  }

  /** Exact samples of a system with as many outputs as inputs, at angular frequencies. */
  public static FrequencyData sampling(LtiSystem system, double... frequencies) {

    int m = system.inputCount();
    Require.that(
        m > 0 && m == system.outputCount(),
        "a frequency response needs ports, each an input with an output, but the model has "
            + Words.signals(system.order(), m, system.outputCount()));
    Matrix both =
        Analysis.of(system).response(frequencies).weighted(Vectors.of(frequencies.length, k -> 1));
    IntFunction<Matrix> part =
        which ->
            Matrix.of(
                m * m,
                frequencies.length,
                (entry, k) -> both.get(entry % m, 2 * (k * m + entry / m) + which));
    Require.that(both.isFinite(), "the model has a pole at one of the frequencies");
    return of(frequencies, part.apply(0), part.apply(1));
  }

  /** Refuses any of these settings, which only samples over time have. */
  @NotApi
  public static void refuse(List<String> idle) {
    Require.coded(
        idle.isEmpty(),
        "no-samples",
        "a frequency response has no use for ",
        idle.stream().map(Setting::of).toList());
  }

  private FrequencyData changed(Consumer<FrequencyData> change) {
    FrequencyData copy = new FrequencyData(frequencies, real, imaginary);
    copy.parameter = parameter;
    copy.reference = reference;
    copy.unit = unit;
    copy.valueUnit = valueUnit;
    copy.origins = origins;
    copy.files = files;
    copy.diagnostics = diagnostics;
    change.accept(copy);
    return copy;
  }

  /** At some of its frequencies, by their ascending places. */
  public FrequencyData at(int... places) {
    return changed(
        copy -> {
          copy.frequencies = Vectors.of(places.length, k -> frequencies[places[k]]);
          copy.origins = Arrays.stream(places).mapToObj(origins::get).toList();
          copy.real = Matrix.of(real.rows(), places.length, (i, k) -> real.get(i, places[k]));
          copy.imaginary =
              Matrix.of(real.rows(), places.length, (i, k) -> imaginary.get(i, places[k]));
        });
  }

  /**
   * The same numbers as another parameter. Scattering parameters need a reference in ohms, for all
   * ports or for each; with one, any data are scored by them.
   */
  public FrequencyData as(Parameter kind, double... ohms) {
    Require.option(
        kind != Parameter.SCATTERING || ohms.length > 0,
        "reference",
        "is needed for scattering parameters");
    return changed(
        copy -> {
          copy.parameter = kind;
          copy.reference = ohms.length == 0 ? ohms : Scattering.references(ohms, ports());
        });
  }

  /** With the units in which reports show the frequencies and the values. */
  public FrequencyData withUnits(FrequencyUnit ofFrequencies, String ofValues) {
    return changed(
        copy -> {
          copy.unit = ofFrequencies;
          copy.valueUnit = ofValues;
        });
  }

  /** With further files that it came from, and notes on them. */
  @NotApi
  public FrequencyData from(List<Path> paths, List<Diagnostic> notes) {
    return changed(
        copy -> {
          copy.files = Stream.concat(files.stream(), paths.stream()).toList();
          copy.diagnostics = Stream.concat(diagnostics.stream(), notes.stream()).toList();
        });
  }

  /** For each frequency, where it comes from. */
  @NotApi
  public List<Origin> origins() {
    return origins;
  }

  /** With each of those changed. */
  @NotApi
  public FrequencyData withOrigins(UnaryOperator<Origin> change) {
    return changed(copy -> copy.origins = origins.stream().map(change).toList());
  }

  /** Times exp(s·seconds), which takes a delay out of each entry. A negative one is an advance. */
  public FrequencyData withoutDelay(double seconds) {
    return seconds == 0
        ? this
        : withValues(k -> PortValues.turned(this, k, seconds * frequencies[k]));
  }

  /** Other values of the same kind, at other frequencies. */
  public FrequencyData withValuesOf(FrequencyData other) {
    return changed(
        copy -> {
          copy.origins = Arrays.equals(frequencies, other.frequencies) ? origins : other.origins;
          copy.frequencies = other.frequencies;
          copy.real = other.real;
          copy.imaginary = other.imaginary;
        });
  }

  /**
   * Other values of the same kind: for each frequency by its place, the real part above the
   * imaginary one.
   */
  @NotApi
  public FrequencyData withValues(IntFunction<Matrix> value) {
    int m = ports();
    List<Matrix> all = IntStream.range(0, size()).mapToObj(value).toList();
    IntFunction<Matrix> part =
        top -> Matrix.of(m * m, size(), (entry, k) -> all.get(k).get(top + entry % m, entry / m));
    return withValuesOf(of(frequencies, part.apply(0), part.apply(m)));
  }

  /** With the opposite sign of the imaginary part. */
  public FrequencyData conjugate() {
    return changed(copy -> copy.imaginary = imaginary.times(-1));
  }

  /**
   * That of the ports, if these data are of their outputs' integrals (a receptance) or derivatives
   * (an accelerance). Either says nothing of the ports at zero frequency.
   */
  public FrequencyData ofPorts(OutputForm measured) {
    if (measured == OutputForm.DIRECT) {
      return this;
    }
    Require.option(reference.length == 0, "output-form", "does not go with scattering parameters");
    FrequencyData kept = at(IntStream.range(0, size()).filter(k -> frequencies[k] > 0).toArray());
    double[] factors =
        Vectors.map(
            kept.frequencies, omega -> measured == OutputForm.INTEGRAL ? omega : -1 / omega);
    return kept.withValuesOf(
            of(
                kept.frequencies,
                kept.imaginary.scaleColumns(factors).times(-1),
                kept.real.scaleColumns(factors)))
        .withUnits(
            unit,
            valueUnit.isEmpty()
                ? ""
                : "(" + valueUnit + (measured == OutputForm.INTEGRAL ? ")/s" : ")·s"));
  }

  /**
   * As scattering parameters if it has references, and otherwise itself. Errors are measured on
   * this.
   */
  public FrequencyData scored() {
    if (reference.length == 0 || parameter == Parameter.SCATTERING) {
      return this;
    }
    return withValues(k -> PortValues.waves(this, k))
        .as(Parameter.SCATTERING, reference)
        .withUnits(unit, "");
  }

  /** What a model gives in the place of the {@link #scored} data, at any angular frequencies. */
  public FrequencyData predicted(Model model, double... at) {
    Require.that(
        model.system().inputCount() == ports(),
        "the model has "
            + Words.count(model.system().inputCount(), "port")
            + ", but the data have "
            + ports());
    return reference.length == 0
        ? withValuesOf(sampling(model.system(), at))
        : as(Parameter.SCATTERING, reference)
            .withUnits(unit, "")
            .withValuesOf(
                Scattering.sampled(
                    model.system(), model.channels().areOfAdmittance(), reference, at));
  }

  /**
   * The norm of a model's error at each frequency: of the scattering parameters if there are
   * references, and otherwise relative to the data's {@link #sizes}.
   */
  public double[] errors(Model model) {
    return errorsOf(predicted(model, frequencies));
  }

  /** The same for what a model has {@link #predicted} at these frequencies. */
  @NotApi
  public double[] errorsOf(FrequencyData other) {
    FrequencyData own = scored();
    double[] errors =
        Matrix.above(own.real.minus(other.real), own.imaginary.minus(other.imaginary))
            .transpose()
            .rowNorms();
    Vectors.scale(errors, own.scales());
    return errors;
  }

  /** The root mean square of those. */
  public double rmsError(Model model) {
    return Vectors.norm(errors(model)) / Math.sqrt(size());
  }

  /** The factors of the errors at each frequency. */
  @NotApi
  public double[] scales() {
    return reference.length == 0 ? Vectors.reciprocals(sizes()) : Vectors.of(size(), k -> 1);
  }

  /**
   * The Frobenius norm at each frequency. Where that is zero, as a mobility's may be at rest, it is
   * the next one's.
   */
  public double[] sizes() {
    double[] norms = Matrix.above(real, imaginary).transpose().rowNorms();
    double beside =
        Arrays.stream(norms).filter(norm -> norm > 0).reduce((first, second) -> second).orElse(1);
    // The median keeps one overload code from making all values below it count as zero.
    double median = Arrays.stream(norms).sorted().toArray()[norms.length / 2];
    for (int k = norms.length - 1; k >= 0; k--) {
      norms[k] = norms[k] > ZERO * Math.min(beside, median) ? norms[k] : beside;
      beside = norms[k];
    }
    return norms;
  }

  /**
   * At each frequency, how far each direction is from giving out energy, ascending: 1 less the
   * singular values of scattering parameters, and otherwise the eigenvalues of the Hermitian part.
   * It is m×k.
   */
  public Matrix margins() {
    return PortValues.margins(this);
  }

  /** Ascending, in rad/s. */
  public double[] frequencies() {
    return frequencies.clone();
  }

  /** The number of frequencies. */
  public int size() {
    return frequencies.length;
  }

  public int ports() {
    return (int) Math.round(Math.sqrt(real.rows()));
  }

  /** m²×k, with entry (i, j) in row i + j·m. */
  public Matrix real() {
    return real;
  }

  /** Likewise. */
  public Matrix imaginary() {
    return imaginary;
  }

  /** At a frequency by its place; all count from 0. */
  public Complex value(int place, int output, int input) {
    return new Complex(
        real.get(output + input * ports(), place), imaginary.get(output + input * ports(), place));
  }

  public Parameter parameter() {
    return parameter;
  }

  /** In ohms for each port; empty if there are none. */
  public double[] reference() {
    return reference.clone();
  }

  public FrequencyUnit unit() {
    return unit;
  }

  /** Empty if it is not known. */
  public String valueUnit() {
    return valueUnit;
  }

  /** Empty for data in memory. */
  public List<Path> files() {
    return files;
  }

  /** What was noticed in reading, each with its file. */
  public List<Diagnostic> diagnostics() {
    return diagnostics;
  }

  @Override
  public String toString() {
    return size()
        + (size() == 1 ? " frequency" : " frequencies")
        + " from "
        + unit.spell(frequencies[0])
        + " to "
        + unit.spell(frequencies[size() - 1])
        + "; "
        + (parameter == Parameter.SCATTERING
            ? "scattering parameters"
            : parameter == Parameter.ADMITTANCE
                ? "an admittance"
                : valueUnit.equals("Ω") ? "an impedance" : "a response")
        + " of "
        + Words.count(ports(), "port");
  }

  /**
   * A system as a model of these data: of their admittance if so told, or else of the response
   * itself or its impedance.
   */
  @NotApi
  public Model modelOf(LtiSystem system, boolean admittance) {
    boolean electrical = admittance || reference.length > 0 || valueUnit.equals("Ω");
    return Model.of(system)
        .withSampling(Sampling.CONTINUOUS)
        .withInternalStates()
        .withSweep(frequencies, reference)
        .withChannels(electrical ? Channels.electrical(ports(), admittance) : Channels.none());
  }
}
