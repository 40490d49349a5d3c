package org.phdmd.solvers.evaluate;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.analysis.FrequencyResponse;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.curves.CaseCurves;
import org.phdmd.core.curves.Curve;
import org.phdmd.core.curves.DataCurves;
import org.phdmd.core.curves.FrequencyCurves;
import org.phdmd.core.curves.ModelCurves;
import org.phdmd.core.curves.Thinner;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.io.DataLayout.Role;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.solvers.Iterate;
import org.phdmd.solvers.data.CompressedData;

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
    Lazy<double[]> grid =
        new Lazy<>(
            () ->
                truth != null
                    ? truth.response().frequencies()
                    : FrequencyGrid.around(
                        subjects.values().stream()
                            .flatMap(subject -> poles(subject).stream())
                            .toList()));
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
                        .orElse(null))));
    return new CaseCurves(
        overTime ? first.references().stream().map(this::data).toList() : List.of(),
        models,
        truth == null || !overFrequency ? null : frequency(truth),
        Math.PI / first.references().get(0).longest().steps().mean(),
        stateValues(subjects.values()),
        points);
  }

  private static List<Complex> poles(ModelUnderTest subject) {
    return FrequencyGrid.continuousPoles(subject.analysis(), subject.model().system());
  }

  private static int ports(LtiSystem system) {
    return system.inputCount() * system.outputCount();
  }

  private static FrequencyCurves frequency(TrueSystem truth) {
    int ports = ports(truth.system());
    return new FrequencyCurves(
        truth.poles(),
        truth.system().isDiscrete(),
        ports,
        ports == 0 ? null : gain(truth.response()),
        null);
  }

  private static FrequencyCurves frequency(
      ModelUnderTest subject, @Nullable TrueSystem truth, Supplier<double[]> grid) {
    LtiSystem system = subject.model().system();
    if (ports(system) == 0) {
      return new FrequencyCurves(poles(subject), system.isDiscrete(), 0, null, null);
    }
    FrequencyResponse response = subject.analysis().response(grid.get());
    return new FrequencyCurves(
        poles(subject),
        system.isDiscrete(),
        ports(system),
        gain(response),
        truth == null ? null : gain(response.minus(truth.response())));
  }

  private static Curve gain(FrequencyResponse response) {
    return new Curve(response.frequencies(), response.gains());
  }

  private static Map<String, ModelCurves.Run> runs(ModelUnderTest subject) {
    Map<String, ModelCurves.Run> runs = new HashMap<>();
    subject
        .references()
        .forEach(
            reference ->
                subject
                    .playback(reference)
                    .ifPresent(run -> runs.put(reference.name(), run.curves())));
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
    return subjects.stream()
        .filter(
            subject ->
                subject.model().basis().isPresent() && subject.experiment().data().stateCount() > 0)
        .findFirst()
        .map(subject -> relative(subject.experiment().trainingData().stateSingularValues()))
        .orElse(null);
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
    int inputs = Math.min(Playback.FOLLOWED_SIGNALS, data.inputCount());
    int scored = Math.min(Playback.FOLLOWED_SIGNALS, reference.scoredCount());
    List<Thinner> thinners =
        Stream.generate(() -> new Thinner(longest.size(), points)).limit(inputs + scored).toList();
    for (Trajectory block : longest.blocks()) {
      double[] times = block.times();
      for (int i = 0; i < thinners.size(); i++) {
        thinners
            .get(i)
            .add(
                times,
                i < inputs ? block.inputs().row(i) : reference.scored(block).row(i - inputs));
      }
    }
    List<Curve> curves = thinners.stream().map(Thinner::finish).toList();
    return new DataCurves(
        reference.name(),
        reference.replay() == null,
        data.trajectories().size(),
        reference.scoresStates(),
        new DataCurves.Signals(
            data.inputCount(),
            IntStream.range(0, inputs).mapToObj(i -> data.name(Role.INPUTS, i)).toList(),
            curves.subList(0, inputs)),
        new DataCurves.Signals(
            reference.scoredCount(),
            IntStream.range(0, scored).mapToObj(reference::scoredName).toList(),
            curves.subList(inputs, curves.size())));
  }
}
