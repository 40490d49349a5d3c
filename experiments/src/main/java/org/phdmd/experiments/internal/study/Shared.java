package org.phdmd.experiments.internal.study;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.data.Channels;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.experiments.internal.config.Case;
import org.phdmd.experiments.internal.config.EnergySource;
import org.phdmd.experiments.internal.config.SignalKeys;
import org.phdmd.experiments.internal.config.Source;
import org.phdmd.experiments.internal.registry.Catalog.Choice;
import org.phdmd.experiments.internal.score.Recordings;
import org.phdmd.experiments.internal.score.Scorer;
import org.phdmd.experiments.internal.score.Trial;
import org.phdmd.experiments.internal.score.Truth;
import org.phdmd.experiments.internal.yaml.KeyException;
import org.phdmd.models.integrators.Integrator;
import org.phdmd.models.signals.Noise;
import org.phdmd.models.signals.Signal;
import org.phdmd.models.systems.Benchmark;
import org.phdmd.solvers.data.TrainingData;

/**
 * What cases have in common, made once: the true system, its simulations, and the noisy data with
 * their POD and compression.
 */
final class Shared {
  private final Recent<Truth> truths;
  private final Recent<Signal> signals;
  private final Recent<Clean> cleans;
  private final Recent<TrainingData> datasets;
  private final Recent<Recordings> recordings;
  private final Recent<Hamiltonian> energies;

  /** Data before any noise, and the trial that scores against them. */
  private record Clean(List<Samples> trajectories, Trial trial) {}

  Shared(int threads) {
    truths = new Recent<>(threads + 1);
    signals = new Recent<>(2 * threads + 2);
    cleans = new Recent<>(2 * threads + 2);
    datasets = new Recent<>(threads + 1);
    recordings = new Recent<>(Integer.MAX_VALUE);
    energies = new Recent<>(Integer.MAX_VALUE);
  }

  static Object modelKey(Case each) {
    return each.model() == null ? "" : each.model().resolved();
  }

  /** Equal for cases with the same data before noise. */
  static Object cleanKey(Case each, Source source) {
    SignalKeys keys = source.keys();
    Choice<Integrator> integrator = source.integrator();
    return Arrays.asList(
        modelKey(each),
        source.path(),
        keys.input(),
        keys.duration(),
        keys.step(),
        integrator == null ? null : integrator.resolved(),
        source.initialState(),
        keys.files(),
        keys.layout(),
        keys.files() == null
            ? null
            : Arrays.asList(each.training().keys().files(), each.training().keys().layout()),
        wantsDerivatives(each));
  }

  /** Equal for cases that fit the same samples. */
  static Object dataKey(Case each, int repetition) {
    double noise = each.training().keys().noise();
    return Arrays.asList(
        cleanKey(each, each.training()),
        noise,
        noise == 0 ? 0 : seed(each, each.training(), repetition),
        each.energy());
  }

  private static boolean wantsDerivatives(Case each) {
    return each.solvers().values().stream()
        .anyMatch(solver -> "given".equals(solver.resolved().get("derivative")));
  }

  /**
   * From the study's seed and the repetition alone, so that all solvers, orders and noise levels
   * see the same draw.
   */
  private static long seed(Case each, Source source, int repetition) {
    long mixed = each.keys().seed();
    for (long part : new long[] {source.path().hashCode(), repetition}) {
      mixed = new SplittableRandom(mixed).nextLong() + part;
    }
    return new SplittableRandom(mixed).nextLong();
  }

  @Nullable Truth truth(Case each) {
    Choice<Benchmark> model = each.model();
    return model == null
        ? null
        : truths.get(
            model.resolved(),
            () -> KeyException.at("model", () -> new Truth(model.instance().build())));
  }

  /** A signal that remembers its samples, which the checks and the simulation both need. */
  Signal signal(Source source) {
    return signals.get(
        Arrays.asList(source.formulas(), source.keys().duration(), source.keys().step()),
        () ->
            KeyException.at(
                source.path() + ".input",
                () -> {
                  Signal formulas = Signal.of(source.formulas().toArray(String[]::new));
                  double[] grid = source.times();
                  Matrix sampled = formulas.sample(grid);
                  return new Signal() {
                    @Override
                    public double[] at(double time) {
                      return formulas.at(time);
                    }

                    @Override
                    public double[] breakpoints(double from, double to) {
                      return formulas.breakpoints(from, to);
                    }

                    @Override
                    public Matrix sample(double[] times) {
                      return Arrays.equals(times, grid) ? sampled : formulas.sample(times);
                    }
                  };
                }));
  }

  /** Test data come in the units of measured training data. */
  Recordings recordings(Case each, Source source) {
    return source.equals(each.training()) || each.training().isSimulated()
        ? recordings(source)
        : KeyException.at(
            source.path() + ".files", () -> recordings(source).like(recordings(each.training())));
  }

  Channels channels(Case each) {
    return each.training().isSimulated() ? Channels.none() : recordings(each.training()).channels();
  }

  Recordings recordings(Source source) {
    SignalKeys keys = source.keys();
    return recordings.get(
        Arrays.asList(keys.files(), keys.layout(), keys.step()),
        () ->
            KeyException.at(
                source.path() + ".files",
                () ->
                    Recordings.read(
                        requireNonNull(keys.files()),
                        keys.layout().toLayout(keys.step()),
                        path -> share -> {})));
  }

  /** The config's H, or else the model's, or else that of the data files. */
  Optional<Hamiltonian> hamiltonian(Case each, int states) {
    EnergySource named = each.energy();
    if (named != null) {
      return Optional.of(
          energies.get(
              List.of(named, states),
              () ->
                  KeyException.at(
                      "hamiltonian",
                      () ->
                          named
                              .read(each.training().keys().layout().toLayout(null))
                              .orElseGet(() -> Hamiltonian.scalar(states, named.factor())))));
    }
    Truth truth = truth(each);
    if (truth != null && truth.system() instanceof PortHamiltonianSystem system) {
      return Optional.of(system.hamiltonian());
    }
    return each.training().isSimulated()
        ? Optional.empty()
        : KeyException.at("training.files", recordings(each.training())::hamiltonian);
  }

  private Clean clean(Case each, Source source) {
    String name = source.path().equals("training") ? Scorer.TRAINING : Scorer.TEST;
    return cleans.get(
        cleanKey(each, source),
        () -> {
          Choice<Integrator> integrator = source.integrator();
          if (integrator == null) {
            Recordings files = recordings(each, source);
            return new Clean(
                files.trajectories(), new Trial(name, files.trajectories(), null, files.labels()));
          }
          Truth truth = requireNonNull(truth(each));
          LtiSystem system = truth.system();
          double[] start = source.start(system.order());
          Trajectory run =
              truth.simulate(integrator.instance(), signal(source), source.times(), start);
          if (wantsDerivatives(each) && !system.isDiscrete()) {
            run =
                run.withDerivatives(
                    system
                        .e()
                        .solve(
                            system.a().times(run.states()).plus(system.b().times(run.inputs()))));
          }
          return new Clean(
              List.of(run),
              new Trial(
                  name,
                  List.of(run.outputCount() == 0 ? run : run.withoutStates()),
                  new Trial.Origin(integrator.instance(), signal(source), Matrix.ofColumn(start)),
                  Map.of()));
        });
  }

  private static List<Samples> noisy(
      List<Samples> clean, Case each, Source source, int repetition) {
    double noise = source.keys().noise();
    return noise == 0
        ? clean
        : IntStream.range(0, clean.size())
            .<Samples>mapToObj(
                k ->
                    Noise.add(
                        clean.get(k).read(0, clean.get(k).size()),
                        noise,
                        seed(each, source, repetition) + k))
            .toList();
  }

  /** At full order. */
  TrainingData data(Case each, int repetition) {
    return datasets.get(
        dataKey(each, repetition),
        () -> {
          TrainingData plain =
              TrainingData.of(
                  noisy(
                      clean(each, each.training()).trajectories,
                      each,
                      each.training(),
                      repetition));
          TrainingData data =
              hamiltonian(each, plain.order()).map(plain::withHamiltonian).orElse(plain);
          Truth truth = truth(each);
          return truth == null ? data : data.withTruth(truth.system());
        });
  }

  /**
   * The training error is against the data before noise; noise under testing goes on the reference.
   */
  List<Trial> trials(Case each, int repetition) {
    Trial training = clean(each, each.training()).trial;
    Source testing = each.testing();
    if (testing == null) {
      return List.of(training);
    }
    Trial test = clean(each, testing).trial;
    return List.of(
        training,
        new Trial(
            test.name(),
            noisy(test.reference(), each, testing, repetition),
            test.origin(),
            test.labels()));
  }
}
