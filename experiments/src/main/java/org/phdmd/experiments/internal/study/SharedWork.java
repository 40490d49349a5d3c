package org.phdmd.experiments.internal.study;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.runtime.StageLog;
import org.phdmd.core.simulation.Simulator;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.QuadraticEnergy;
import org.phdmd.core.text.Words;
import org.phdmd.experiments.internal.config.Case;
import org.phdmd.experiments.internal.config.DataSource;
import org.phdmd.experiments.internal.config.SignalKeys;
import org.phdmd.experiments.internal.yaml.KeyException;
import org.phdmd.models.signals.Signal;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.evaluate.ScoringData;
import org.phdmd.solvers.evaluate.TrueSystem;

/**
 * What cases have in common, made once: the true system, its simulations, and the noisy data with
 * their POD and compression.
 */
final class SharedWork {
  private final RecentCache<Truth> truths;
  private final RecentCache<Signal> signals;
  private final RecentCache<Clean> cleans;
  private final RecentCache<Rig.Draw> rigDraws;
  private final RecentCache<Experiment> experiments;
  private final RecentCache<Dataset> files = new RecentCache<>(Integer.MAX_VALUE);
  private final RecentCache<QuadraticEnergy> energies = new RecentCache<>(Integer.MAX_VALUE);

  final SharedResponses responses = new SharedResponses(this::trueSystem);

  private record Truth(TrueSystem analysed, Simulator simulator) {}

  /** Data before any noise, and what of them models are scored on. */
  private record Clean(Dataset data, ScoringData reference) {}

  SharedWork(int threads) {
    truths = new RecentCache<>(threads + 1);
    signals = new RecentCache<>(2 * threads + 2);
    cleans = new RecentCache<>(2 * threads + 2);
    rigDraws = new RecentCache<>(threads + 1);
    experiments = new RecentCache<>(threads + 1);
  }

  Optional<TrueSystem> trueSystem(Case each) {
    return truth(each).map(Truth::analysed);
  }

  private Optional<Truth> truth(Case each) {
    return Optional.ofNullable(each.model())
        .map(
            model ->
                truths.get(
                    model.resolved(),
                    () -> {
                      LtiSystem system =
                          KeyException.at(
                              "model",
                              () ->
                                  StageLog.timed(
                                      "build " + model.type(),
                                      model.instance()::build,
                                      built ->
                                          Words.signals(
                                              built.order(),
                                              built.inputCount(),
                                              built.outputCount())));
                      return new Truth(new TrueSystem(system), new Simulator(Model.of(system)));
                    }));
  }

  /** A signal that remembers its samples, which the checks and the simulation both need. */
  Signal signal(DataSource source) {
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

  /** False for a frequency response. */
  boolean isOverTime(Case each, DataSource source) {
    return responses.clean(each, source).isEmpty();
  }

  /** Test data come in the units of measured training data. */
  Dataset files(Case each, DataSource source) {
    return source.equals(each.training())
            || each.training().isSimulated()
            || !isOverTime(each, each.training())
        ? files(source)
        : KeyException.at(
            source.path() + ".files", () -> files(source).like(files(each.training())));
  }

  Dataset files(DataSource source) {
    SignalKeys keys = source.keys();
    return files.get(
        Arrays.asList(keys.files(), keys.layout(), keys.step()),
        () ->
            KeyException.at(
                source.path() + ".files",
                () ->
                    Dataset.read(
                        keys.layout().toLayout(keys.step()),
                        requireNonNull(keys.files()),
                        path -> share -> {})));
  }

  /** The H that the config names. */
  Optional<QuadraticEnergy> namedEnergy(Case each, int states) {
    return Optional.ofNullable(each.energy())
        .map(
            named ->
                energies.get(
                    List.of(named, states),
                    () ->
                        KeyException.at(
                            "hamiltonian",
                            () ->
                                named.forStates(
                                    states,
                                    named.read(each.training().keys().layout().toLayout(null))))));
  }

  private Clean clean(Case each, DataSource source) {
    boolean training = source.equals(each.training());
    return cleans.get(
        SharingKeys.cleanKey(each, source),
        () -> {
          if (!source.isSimulated()) {
            Dataset measured = files(each, source);
            return new Clean(measured, ScoringData.measured(training, measured));
          }
          Truth truth = truth(each).orElseThrow();
          LtiSystem system = truth.analysed.system();
          Simulation simulation = Simulation.of(each, source, signal(source), system);
          Samples run =
              StageLog.timed(
                  "simulate " + source.path(),
                  () -> simulation.samples(system, truth.simulator, source.times()),
                  made -> Words.count(made.size(), "sample"));
          if (SharingKeys.wantsDerivatives(each) && !system.isDiscrete()) {
            run = simulation.withDerivatives(system, run);
          }
          return new Clean(Dataset.of(run), scoredOn(run, training, simulation));
        });
  }

  private static ScoringData scoredOn(Samples run, boolean training, Simulation simulation) {
    return new ScoringData(
        training,
        Dataset.of(run.outputCount() == 0 ? run : run.withoutStates()),
        simulation,
        false);
  }

  /** The samples may lack the states that the levels of the noise count. */
  private static Dataset noisy(
      Dataset samples, int states, Case each, DataSource source, int repetition) {
    if (!source.keys().isNoisy()) {
      return samples;
    }
    List<Samples> runs = new ArrayList<>();
    for (Samples run : samples.trajectories()) {
      runs.add(
          ChangedSamples.noisy(
              run,
              whiteDeviations(run, states, source),
              SharingKeys.seed(each, source, repetition) + runs.size()));
    }
    return samples.withTrajectories(runs);
  }

  /** The standard deviations that noise and relative-noise give the run's states and outputs. */
  private static double[] whiteDeviations(Samples run, int states, DataSource source) {
    double[] relative =
        source.perSignal(
            "relative-noise", source.keys().relativeNoise(), states + run.outputCount());
    int missing = states - run.stateCount();
    double[] norms = new double[relative.length - missing];
    for (Trajectory block :
        source.keys().relativeNoise() == null ? List.<Trajectory>of() : run.blocks()) {
      double[] own = Matrix.above(block.states(), block.outputs()).rowNorms();
      Arrays.setAll(norms, i -> Math.hypot(norms[i], own[i]));
    }
    return Vectors.of(
        norms.length,
        i ->
            Math.hypot(
                source.keys().noise(), relative[missing + i] * norms[i] / Math.sqrt(run.size())));
  }

  /** For a case whose training data have any of the keys of a rig. It checks those keys. */
  Rig rig(Case each) {
    return new Rig(each, trueSystem(each).orElseThrow().system(), trainingSimulation(each));
  }

  private Simulation trainingSimulation(Case each) {
    return Simulation.of(
        each, each.training(), signal(each.training()), trueSystem(each).orElseThrow().system());
  }

  private Rig.Draw rigDraw(Case each, int repetition) {
    DataSource source = each.training();
    return rigDraws.get(
        SharingKeys.dataKey(each, repetition),
        () ->
            rig(each)
                .draw(
                    repetition,
                    () -> clean(each, source).data.trajectories().get(0),
                    run -> whiteDeviations(run, run.stateCount(), source),
                    SharingKeys.seed(each, source, repetition)));
  }

  private Dataset trainingData(Case each, int repetition) {
    DataSource source = each.training();
    return source.keys().rig().changesData()
        ? Dataset.of(rigDraw(each, repetition).logged())
        : noisy(clean(each, source).data, states(each), each, source, repetition);
  }

  private int states(Case each) {
    if (each.training().isSimulated()) {
      return trueSystem(each).orElseThrow().system().order();
    }
    return clean(
            each,
            isOverTime(each, each.training()) ? each.training() : requireNonNull(each.testing()))
        .data
        .stateCount();
  }

  /**
   * What the case's solvers are given. Cases that differ in the order alone share its POD and
   * compression.
   */
  Experiment experiment(Case each, int repetition) {
    Experiment shared =
        experiments.get(
            SharingKeys.dataKey(each, repetition),
            () ->
                responses
                    .noisy(each, each.training(), repetition)
                    .map(response -> withTruth(each, Experiment.of(response)))
                    .orElseGet(() -> withKnowledge(each, trainingData(each, repetition))));
    return each.order() == null ? shared : shared.withOrder(each.order());
  }

  /** The data with the case's true system and H. */
  Experiment withKnowledge(Case each, Dataset data) {
    Experiment known = withTruth(each, Experiment.of(data));
    return namedEnergy(each, data.stateCount()).map(known::withEnergy).orElse(known);
  }

  Experiment withTruth(Case each, Experiment plain) {
    return trueSystem(each).map(truth -> plain.withTruth(truth.system())).orElse(plain);
  }

  /**
   * The training error is that of a run on the logged inputs, against the data before sensor noise.
   * Noise under testing goes on the reference.
   */
  List<ScoringData> references(Case each, int repetition) {
    return each.sources().stream()
        .filter(source -> isOverTime(each, source))
        .map(
            source -> {
              if (source.keys().rig().changesData()) {
                return scoredOn(
                    rigDraw(each, repetition).beforeSensorNoise(), true, trainingSimulation(each));
              }
              ScoringData reference = clean(each, source).reference;
              return reference.isTraining()
                  ? reference
                  : reference.with(noisy(reference.data(), states(each), each, source, repetition));
            })
        .toList();
  }
}
