package org.phdmd.solvers.evaluate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.hipparchus.util.MathUtils;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.analysis.FrequencyResponse;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.curves.CaseCurves;
import org.phdmd.core.curves.Curve;
import org.phdmd.core.curves.DataCurves;
import org.phdmd.core.curves.FrequencyCurves;
import org.phdmd.core.curves.ModelCurves;
import org.phdmd.core.curves.ResponseCurves;
import org.phdmd.core.curves.Ribbon;
import org.phdmd.core.curves.Thinner;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.io.DataLayout.Role;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.results.OrderError;
import org.phdmd.core.results.Uncertainty;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.OutputForm;
import org.phdmd.solvers.Iterate;
import org.phdmd.solvers.data.CompressedData;
import org.phdmd.solvers.data.DataKind;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.internal.grid.FrequencyGrid;

/** Gathers the curves of models that were fitted to the same data. */
final class CurveCollector {
  private final int points;
  private final boolean overTime;
  private final boolean overFrequency;
  private final Map<CompressedData, ModelCurves.Regression> regressions = new HashMap<>();

  CurveCollector(int points, boolean overTime, boolean overFrequency) {
    this.points = points;
    this.overTime = overTime;
    this.overFrequency = overFrequency;
  }

  CaseCurves collect(List<String> solvers, Map<String, ModelUnderTest> subjects) {
    ModelUnderTest first = subjects.values().iterator().next();
    TrueSystem truth = first.trueSystem().orElse(null);
    Supplier<List<Complex>> poles =
        () -> subjects.values().stream().flatMap(each -> poles(each).stream()).toList();
    Lazy<double[]> grid =
        new Lazy<>(
            () ->
                truth != null
                    ? truth.response(first.experiment()).frequencies()
                    : FrequencyGrid.around(poles.get()));
    List<ModelCurves> models = new ArrayList<>();
    subjects.forEach(
        (label, subject) ->
            models.add(
                new ModelCurves(
                    label,
                    solvers.indexOf(label),
                    subject.model().system().order(),
                    subject.analysis().isStable(),
                    subject.analysis()::poles,
                    runs(subject),
                    overFrequency ? frequency(subject, truth, grid) : null,
                    history(subject.fit().history()),
                    subject
                        .fit()
                        .data()
                        .map(problem -> regressions.computeIfAbsent(problem, this::regression))
                        .orElse(null),
                    orders(subject.fit().orderErrors()))));
    List<DataCurves> data =
        overTime ? first.references().stream().map(this::data).toList() : List.of();
    ResponseCurves response =
        first.experiment().kind() == DataKind.FREQUENCIES
            ? ResponseCollector.of(solvers, subjects, points)
            : null;
    return new CaseCurves(
        data,
        models,
        truth == null || !overFrequency ? null : frequency(truth, first.experiment()),
        response != null
            ? Vectors.maxAbs(response.data().frequencies())
            : Math.PI / first.references().get(0).longest().steps().mean(),
        data.stream()
            .limit(1)
            .map(own -> gainUnit(own, first.model().outputForm()))
            .findFirst()
            .orElse(response == null ? "" : response.data().valueUnit()),
        stateValues(subjects.values()),
        points,
        response);
  }

  private static ModelCurves.@Nullable Orders orders(List<OrderError> all) {
    Function<Function<OrderError, OptionalDouble>, Curve> curve =
        error -> {
          List<OrderError> known =
              all.stream().filter(each -> error.apply(each).isPresent()).toList();
          return new Curve(
              Vectors.of(known.size(), k -> known.get(k).order()),
              Vectors.of(known.size(), k -> error.apply(known.get(k)).orElseThrow()));
        };
    return all.isEmpty()
        ? null
        : new ModelCurves.Orders(
            curve.apply(OrderError::free),
            curve.apply(OrderError::passive),
            curve.apply(OrderError::heldOut));
  }

  private static String gainUnit(DataCurves data, OutputForm form) {
    String output = data.scored().unit();
    return output.isEmpty() || data.inputs().unit().isEmpty()
        ? ""
        : switch (form) {
              case DIRECT -> output;
              case INTEGRAL -> output + "/s";
              case DERIVATIVE -> output + "·s";
            }
            + " per "
            + data.inputs().unit();
  }

  private static List<Complex> poles(ModelUnderTest subject) {
    return FrequencyGrid.continuousPoles(subject.analysis(), subject.model().system());
  }

  private static int ports(LtiSystem system) {
    return system.inputCount() * system.outputCount();
  }

  private static FrequencyCurves frequency(TrueSystem truth, Experiment experiment) {
    int ports = ports(truth.system());
    return new FrequencyCurves(
        truth.poles(),
        truth.system().isDiscrete(),
        ports,
        ports == 0 ? null : gain(truth.response(experiment)),
        null,
        List.of(),
        List.of());
  }

  private static FrequencyCurves frequency(
      ModelUnderTest subject, @Nullable TrueSystem truth, Supplier<double[]> grid) {
    LtiSystem system = subject.model().system();
    if (ports(system) == 0) {
      return new FrequencyCurves(
          poles(subject), system.isDiscrete(), 0, null, null, List.of(), List.of());
    }
    FrequencyResponse response = subject.analysis().response(grid.get());
    return new FrequencyCurves(
        poles(subject),
        system.isDiscrete(),
        ports(system),
        gain(response),
        truth == null ? null : gain(response.minus(truth.response(subject.experiment()))),
        IntStream.range(
                0,
                truth == null
                    ? Math.min(
                        SignalCurves.FOLLOWED, Math.min(system.inputCount(), system.outputCount()))
                    : 0)
            .mapToObj(
                port ->
                    new Curve(
                        response.frequencies(),
                        Vectors.map(response.phases(port, port), Math::toDegrees)))
            .toList(),
        subject
            .uncertainty()
            .filter(any -> truth == null)
            .map(known -> ribbons(known.bands()))
            .orElse(List.of()));
  }

  /** The 95% band of the gain, and then those of the phases, unwrapped and in degrees. */
  private static List<Ribbon> ribbons(List<Uncertainty.Band> bands) {
    if (bands.isEmpty()) {
      return List.of();
    }
    int count = bands.size();
    double[] frequencies = Vectors.of(count, k -> bands.get(k).frequency());
    List<Ribbon> ribbons = new ArrayList<>();
    double[] low = Vectors.of(count, k -> bands.get(k).gain().low());
    ribbons.add(new Ribbon(frequencies, low, Vectors.of(count, k -> bands.get(k).gain().high())));
    for (int port = 0; port < bands.get(0).phases().size(); port++) {
      Ribbon ribbon = new Ribbon(frequencies, new double[count], new double[count]);
      double centre = 0;
      for (int k = 0; k < count; k++) {
        Uncertainty.Interval phase = bands.get(k).phases().get(port);
        centre = MathUtils.normalizeAngle((phase.low() + phase.high()) / 2, centre);
        ribbon.low()[k] = Math.toDegrees(centre - (phase.high() - phase.low()) / 2);
        ribbon.high()[k] = Math.toDegrees(centre + (phase.high() - phase.low()) / 2);
      }
      ribbons.add(ribbon);
    }
    return ribbons;
  }

  private static Curve gain(FrequencyResponse response) {
    return new Curve(response.frequencies(), response.gains());
  }

  private static Map<String, ModelCurves.Run> runs(ModelUnderTest subject) {
    Map<String, ModelCurves.Run> runs = new HashMap<>();
    for (ScoringData reference : subject.references()) {
      subject.playback(reference).ifPresent(run -> runs.put(reference.name(), run.curves()));
    }
    return runs;
  }

  private ModelCurves.@Nullable History history(List<Iterate> steps) {
    double[] numbers = steps.stream().mapToDouble(Iterate::step).toArray();
    return steps.isEmpty()
        ? null
        : new ModelCurves.History(
            Thinner.thin(numbers, steps.stream().mapToDouble(Iterate::residual).toArray(), points),
            Thinner.thin(
                numbers, steps.stream().mapToDouble(Iterate::weightedResidual).toArray(), points));
  }

  private ModelCurves.Regression regression(CompressedData problem) {
    double[] values = problem.singularValues();
    return new ModelCurves.Regression(relative(values), values.length, problem.rankTolerance());
  }

  private @Nullable Curve stateValues(Collection<ModelUnderTest> subjects) {
    for (ModelUnderTest subject : subjects) {
      if (subject.model().basis().isPresent()
          && !subject.model().hasInternalStates()
          && subject.experiment().kind() == DataKind.STATES) {
        return relative(subject.experiment().trainingData().stateSingularValues());
      }
    }
    return null;
  }

  private Curve relative(double[] values) {
    return Thinner.thin(
        Vectors.of(values.length, k -> k + 1),
        Vectors.map(values, value -> value / values[0]),
        points);
  }

  private DataCurves data(ScoringData reference) {
    Dataset data = reference.data();
    Samples longest = reference.longest();
    Role scored = reference.scoresStates() ? Role.STATES : Role.OUTPUTS;
    List<Role> roles = List.of(Role.INPUTS, scored, Role.STATES, Role.SENSORS);
    int[] counts = {
      data.inputCount(),
      reference.scoredCount(),
      reference.replay() == null && scored != Role.STATES ? data.stateCount() : 0,
      data.sensorCount()
    };
    List<SignalCurves> followed =
        Arrays.stream(counts)
            .mapToObj(count -> new SignalCurves(count, longest.size(), points))
            .toList();
    for (Trajectory block : longest.blocks()) {
      IntStream.range(0, counts.length)
          .forEach(k -> followed.get(k).add(block.times(), () -> roles.get(k).in(block)));
    }
    IntFunction<DataCurves.Signals> signals =
        k -> {
          List<Curve> curves = followed.get(k).finish();
          return new DataCurves.Signals(
              counts[k],
              IntStream.range(0, curves.size()).mapToObj(i -> data.name(roles.get(k), i)).toList(),
              IntStream.range(0, curves.size())
                  .mapToObj(i -> data.channel(roles.get(k), i))
                  .toList(),
              curves);
        };
    return new DataCurves(
        reference.name(),
        reference.replay() == null,
        data.trajectories().size(),
        reference.scoresStates(),
        signals.apply(0),
        signals.apply(1),
        signals.apply(2),
        signals.apply(3));
  }
}
