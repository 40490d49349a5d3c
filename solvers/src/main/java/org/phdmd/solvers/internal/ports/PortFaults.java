package org.phdmd.solvers.internal.ports;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.Setting;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.io.DataLayout.Role;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.OutputForm;
import org.phdmd.core.system.Sampling;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.data.Conditions;
import org.phdmd.solvers.internal.Best;
import org.phdmd.solvers.internal.Thresholds;
import org.phdmd.solvers.internal.noise.Traces;
import org.phdmd.solvers.internal.selection.Hypothesis;
import org.phdmd.solvers.internal.trust.Clipping;
import org.phdmd.solvers.internal.trust.Evidence.Fault;
import org.phdmd.solvers.internal.trust.RecordDifferences;

/**
 * The faults of a log of ports that show against its model: clipping, records that differ, swapped
 * columns, and an offset that may be D.
 */
final class PortFaults {
  /** The swapped columns are fitted on at most so many samples, and with up to the states below. */
  private static final int MOST_SAMPLES = 5000;

  private static final int MOST_STATES = 16;

  /** The models of the part of the records on which all orders were tried. */
  private final PortModels models;

  private final PortProblem problem;
  private final PortRecords records;
  private final Dataset names;

  /** The unconstrained model if that is clearly better, and otherwise the passive one. */
  private final PortEstimate best;

  PortFaults(PortModels models, Dataset names) {
    this.models = models;
    this.names = names;
    problem = models.problem;
    records = problem.records();
    best = models.looksActive() ? models.unconstrained() : models.model;
  }

  /** Those that take no further fit. */
  List<Fault> plain() {
    return Stream.concat(offset().stream(), clipping()).toList();
  }

  /** The cause of a misfit that further fits find, if any. */
  Optional<Fault> byRefitting() {
    return problem.searches() ? differences().or(this::swap) : Optional.empty();
  }

  /** The measured outputs and sensors above the predicted ones. */
  private Matrix predicted() {
    Traces traces = best.prediction().traces();
    double[] sizes = best.prediction().data.sizes();
    return Matrix.above(
        traces.measured.scaleRows(sizes), traces.measured.minus(traces.errors).scaleRows(sizes));
  }

  private Stream<Fault> clipping() {
    if (best.error() <= Thresholds.NOTICEABLE) {
      return Stream.empty();
    }
    Matrix both =
        best instanceof SimulatedEstimate own ? PortResiduals.simulated(own) : predicted();
    int count = records.outputs.size();
    int ports = records.signals.outputs();
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                Clipping.of(
                    (i < ports
                            ? names.channel(Role.OUTPUTS, i)
                            : names.channel(Role.SENSORS, i - ports))
                        .name(),
                    both.row(i),
                    both.row(count + i)))
        .flatMap(Optional::stream);
  }

  /** Under an input that never changes, D times that input is a constant, as an offset is. */
  private Optional<Fault> offset() {
    if (problem.conditions().offsets().isPresent() || !best.signals().feedthrough()) {
      return Optional.empty();
    }
    Matrix d = models.model.model().system().d();
    return IntStream.range(0, d.rows() * d.columns())
        .filter(entry -> PortChecks.isConstant(records.inputs.get(entry / d.rows())))
        .mapToObj(
            entry -> {
              int output = entry % d.rows();
              double jump =
                  d.get(output, entry / d.rows()) * records.inputs.get(entry / d.rows()).mean();
              String text =
                  String.format(
                      "the input never changes, so an offset cannot be told from the feedthrough D."
                          + " The output %s begins at %s, which was taken for D. If it had that"
                          + " value before the input was switched on, give ",
                      Words.quote(names.channel(Role.OUTPUTS, output).name()),
                      Words.number(jump, 3));
              Diagnostic note =
                  Diagnostic.of(
                      "offset",
                      text,
                      Setting.of("offsets", "fit"),
                      ", and otherwise ",
                      Setting.of("offsets", "none"));
              // The model may well be right, so it is at worst doubtful.
              return new Fault(
                  Math.min(Thresholds.POOR, Math.abs(jump) / records.outputs.get(output).size()),
                  note.withFigure("offset", jump));
            })
        .filter(fault -> fault.error() > Thresholds.MATTERS)
        .max(Comparator.comparingDouble(Fault::error));
  }

  /** A model that has too few states suits each record in its own way, so that is not tested. */
  private Optional<Fault> differences() {
    if (models.free.order() == problem.largestOrder() && names.files().size() < 2) {
      return Optional.empty();
    }
    Hypothesis anywhere = best.hypothesis().startingAtRest(false);
    return RecordDifferences.of(
        records.runs,
        names.files().size(),
        best.order(),
        best.residuals(),
        part -> {
          problem.progress().begin("fitting the parts of the data one by one");
          return Multistart.of(
                  List.of(
                      SimulatedEstimate.of(records.with(List.of(part)), anywhere, best.cascade)))
              .residuals();
        });
  }

  /**
   * The inverse of a passive system is passive too, but it needs derivatives, and its input is
   * noisy.
   */
  private Optional<Fault> swap() {
    Samples run = Best.longest(records.runs);
    // Under a noise model, swapped columns pass for a closed loop whose controller supplies power.
    double before = best instanceof PredictedEstimate ? best.residuals().error() : best.error();
    boolean suspect =
        best instanceof PredictedEstimate
            ? before > Thresholds.LARGE_ERROR && takesPower(run) && models.reactsToNoise()
            : best.residuals().misfit() > Thresholds.MATTERS;
    if ((!suspect && !models.looksActive())
        || models.free.order() == problem.largestOrder()
        || run.inputCount() != run.outputCount()
        || records.inputs.stream().anyMatch(PortChecks::isConstant)) {
      return Optional.empty();
    }
    Trajectory own = run.read(0, Math.min(run.size(), MOST_SAMPLES));
    PortRecords swapped =
        new PortRecords(
            List.of(
                own.withInputs(own.outputs())
                    .withOutputs(own.inputs())
                    .withSensors(own.sensors().rowRange(0, 0))),
            OutputForm.DIRECT);
    PortProblem other =
        new PortProblem(
            swapped,
            PortMethod.SUBSPACE,
            Conditions.open(),
            OptionalInt.empty(),
            Optional.of(true),
            List.of(PortProblem.isSmooth(swapped) ? Sampling.CONTINUOUS : Sampling.HELD),
            problem.progress().with(", with input and output swapped"),
            false);
    double error =
        new OrderScan(other, other.richest())
            .run(1, other.supportedOrder(MOST_STATES))
            .result()
            .best()
            .error();
    String text =
        String.format(
            "input and output seem to be swapped: the other way round, the error falls from %s to"
                + " %s. Exchange the columns in ",
            Words.percent(before), Words.percent(error));
    Diagnostic note =
        Diagnostic.of("swapped", text, Setting.of("inputs"), " and ", Setting.of("outputs"));
    return Optional.of(new Fault(before, note.withFigure("error", error)))
        .filter(any -> error < Thresholds.WRONG_SIGN * before);
  }

  private static boolean takesPower(Samples run) {
    Trajectory first = run.read(0, Math.min(run.size(), MOST_SAMPLES));
    return first.inputCount() == first.outputCount() && first.inputs().dot(first.outputs()) > 0;
  }
}
