package org.phdmd.experiments.internal.study;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.checks.Require;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.PortHamiltonianForm;
import org.phdmd.core.text.Words;
import org.phdmd.experiments.internal.config.Case;
import org.phdmd.experiments.internal.config.DataSource;
import org.phdmd.experiments.internal.config.RigKeys;
import org.phdmd.experiments.internal.config.Study;
import org.phdmd.experiments.internal.config.StudyKeys;
import org.phdmd.experiments.internal.registry.Catalog.Chosen;
import org.phdmd.experiments.internal.yaml.KeyException;
import org.phdmd.models.systems.Benchmark;
import org.phdmd.solvers.data.DataKind;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.data.Order;
import org.phdmd.solvers.evaluate.TrueSystem;

/** Refuses a study that cannot run, or cannot fit on the machine, before any of its work starts. */
final class Preflight {

  /** E, A, H, J and R. */
  private static final double STORED_MATRICES = 5;

  /**
   * A fit and its norms take about as long as simulating so many samples for each state, and never
   * less than at the second order.
   */
  private static final double FIT_IN_SAMPLES = 500;

  private static final double LEAST_ORDER = 30;

  private final SharedWork shared;
  private final double studyBytes;
  private final Map<Object, Sizes> checked = new HashMap<>();
  private final Set<Object> checkedRigs = new HashSet<>();
  private final Map<Object, Boolean> sparse = new HashMap<>();
  private final Set<Diagnostic> notes = new LinkedHashSet<>();
  private final Map<Integer, Double> costs = new HashMap<>();
  private double bytesPerCase;
  private double bytesOnDisk;

  private record Sizes(int states, int inputs, int outputs, double samples, boolean hasEnergy) {
    DataKind kind() {
      return states > 0 ? DataKind.STATES : DataKind.PORTS;
    }
  }

  Preflight(Study study, SharedWork shared) {
    this.shared = shared;
    studyBytes = study.size().bytes();
    study
        .document()
        .locating(
            () -> {
              // All estimates come first, since building even one model takes time.
              Map<Object, Double> orders = new HashMap<>();
              forEachCase(study, each -> estimate(each, orders));
              forEachCase(study, this::check);
              return study;
            });
  }

  private static void forEachCase(Study study, Consumer<Case> step) {
    for (Case each : study.cases()) {
      each.problem()
          .locating(
              () -> {
                step.accept(each);
                return each;
              });
    }
  }

  /** How many of the largest case fit in memory at once; at least one. */
  int casesAtOnce() {
    return (int) Math.max(1, (Memory.limit() - studyBytes) / Math.max(1, bytesPerCase));
  }

  /**
   * Roughly what one repetition of a case takes, beside the others. It is the same on any machine.
   */
  double cost(Case each) {
    return costs.getOrDefault(each.index(), 1.0);
  }

  /** What the user should know about the data files. */
  Set<Diagnostic> notes() {
    return notes;
  }

  /** Refuses a study whose models do not fit on the disk of the folder. */
  void requireDisk(Path folder) {
    Path existing = folder.toAbsolutePath();
    while (!Files.exists(existing) && existing.getParent() != null) {
      existing = existing.getParent();
    }
    long free = existing.toFile().getUsableSpace();
    Require.that(
        free == 0 || bytesOnDisk <= free,
        folder
            + ": the models need about "
            + Words.bytes(bytesOnDisk)
            + " of disk, and the limit is the "
            + Words.bytes((double) free)
            + " that are free; leave them out with save: [series, figures]");
  }

  private void estimate(Case each, Map<Object, Double> orders) {
    Chosen<Benchmark> model = each.model();
    if (model == null) {
      return;
    }
    double n =
        orders.computeIfAbsent(
            model.resolved(), unused -> KeyException.at("model", model.instance()::order));
    boolean large =
        sparse.computeIfAbsent(model.resolved(), unused -> CaseMemory.isSparse(each, n));
    double system = large ? Memory.forSparseOrder(n) : Memory.forOrder(n);
    require(system, "model", "a system of order " + Words.number(n, 15));
    for (DataSource source : each.sources()) {
      if (source.isSimulated()) {
        double numbers = CaseMemory.numbers(source, n, large);
        String what =
            "a simulation of "
                + Words.number(source.steps())
                + " steps and "
                + Words.number(n, 15)
                + " states";
        require(system + CaseMemory.simulations(each, n, large, source), source.path(), what);
        KeyException.require(
            numbers <= Memory.LARGEST_ARRAY,
            source.path(),
            what
                + " has "
                + Words.number(numbers)
                + " numbers; the limit is "
                + Memory.LARGEST_ARRAY);
      }
    }
  }

  private void require(double bytes, String path, String what) {
    bytesPerCase = Math.max(bytesPerCase, bytes);
    KeyException.at(
        path,
        () -> {
          Memory.require(studyBytes + bytes, what);
          return bytes;
        });
  }

  /** A fit to a response checks its own memory. */
  private void checkResponses(Case each) {
    for (DataSource source : each.sources()) {
      Optional<FrequencyData> response = shared.responses.noisy(each, source, 1);
      if (response.isPresent()) {
        notes.addAll(response.get().diagnostics());
        KeyException.at(source.path(), () -> shared.withTruth(each, Experiment.of(response.get())));
      } else if (source.isSimulated()) {
        checkSimulation(source, shared.trueSystem(each).orElseThrow().system());
      } else {
        notes.addAll(shared.files(each, source).diagnostics());
      }
    }
  }

  private List<DataSource> overTime(Case each) {
    return each.sources().stream().filter(source -> shared.isOverTime(each, source)).toList();
  }

  private void check(Case each) {
    if (overTime(each).size() < each.sources().size()) {
      checkResponses(each);
    }
    if (!shared.isOverTime(each, each.training())) {
      each.solvers().values().stream()
          .filter(solver -> each.problem().label().isEmpty())
          .forEach(solver -> solver.suitedTo(DataKind.FREQUENCIES));
      return;
    }
    Sizes sizes =
        checked.computeIfAbsent(
            Arrays.asList(
                each.sources().stream().map(source -> SharingKeys.cleanKey(each, source)).toList(),
                each.training().keys().rig().hasUnknownForce(),
                each.energy()),
            unused -> checkData(each));
    overTime(each)
        .forEach(
            source ->
                source.perSignal(
                    "relative-noise", source.keys().relativeNoise(), sizes.states + sizes.outputs));
    RigKeys rig = each.training().keys().rig();
    if (rig.firstKey().isPresent()
        && checkedRigs.add(List.of(SharingKeys.cleanKey(each, each.training()), rig))) {
      shared.rig(each);
    }
    int modes = each.order() == null ? 0 : each.order().states().orElse(0);
    double most = Math.min(sizes.states, sizes.samples);
    KeyException.require(
        modes <= most
            || each.solvers().values().stream()
                .noneMatch(solver -> solver.usesStates(sizes.kind())),
        "order",
        "must be at most "
            + Words.number(most, 15)
            + ", the number of "
            + (most == sizes.states ? "states" : "samples")
            + ", but is "
            + modes);
    double order = modes > 0 ? modes : Order.AUTO.equals(each.order()) ? 1 : sizes.states;
    costs.put(
        each.index(),
        (sizes.samples + sizes.states + FIT_IN_SAMPLES * order) * Math.pow(order + LEAST_ORDER, 2));
    double copies =
        overTime(each).stream()
            .filter(source -> !source.isSimulated())
            .mapToDouble(
                source -> CaseMemory.noisyCopies(source, shared.files(source).trajectories()))
            .sum();
    require(copies, "training.noise", "adding noise to the data files");
    require(
        CaseMemory.fits(each, order, sizes.samples)
            + CaseMemory.simulations(
                each,
                sizes.states,
                sparse.getOrDefault(SharingKeys.modelKey(each), false),
                each.training())
            + copies,
        "order",
        "a case with "
            + Words.count(each.solvers().size(), "model")
            + " of order "
            + Words.number(order, 15));
    if (each.keys().save().contains(StudyKeys.Output.MODELS)) {
      bytesOnDisk +=
          (STORED_MATRICES * order + (order < sizes.states ? sizes.states : 0))
              * order
              * Double.BYTES
              * each.solvers().size()
              * each.keys().repetitions();
    }
    // Among several problems, a solver that does not apply to one is skipped there.
    boolean isOneOfSeveral = !each.problem().label().isEmpty();
    each.solvers()
        .forEach(
            (label, solver) ->
                KeyException.require(
                    isOneOfSeveral
                        || !solver.hidesStates()
                        || !solver.suitedTo(sizes.kind()).needsStates(),
                    "solvers",
                    Words.quote(label)
                        + " needs the states, which hide-states takes from it; for the ports alone"
                        + " there are port-fit, free-port-fit and subspace"));
    each.solvers()
        .forEach(
            (label, solver) ->
                KeyException.require(
                    isOneOfSeveral
                        || sizes.hasEnergy
                        || !solver.suitedTo(sizes.kind()).needsHamiltonian(),
                    "solvers",
                    Words.quote(label)
                        + " needs the energy H: give the top-level key hamiltonian (a file, a"
                        + " number or identity), a port-Hamiltonian model, or use {type: phdmd,"
                        + " hamiltonian: learn}"));
  }

  private Sizes checkData(Case each) {
    LtiSystem truth = shared.trueSystem(each).map(TrueSystem::system).orElse(null);
    for (DataSource source : each.sources()) {
      if (source.isSimulated()) {
        checkSimulation(source, requireNonNull(truth));
      }
    }
    Sizes sizes =
        each.training().isSimulated() ? simulated(each, requireNonNull(truth)) : measured(each);
    for (DataSource source : overTime(each)) {
      source.perSignal("sensor-offset", source.keys().sensorOffset(), sizes.states + sizes.outputs);
      if (!source.isSimulated()) {
        Dataset files = shared.files(each, source);
        notes.addAll(files.diagnostics());
        KeyException.at(
            source.path() + ".files",
            () -> {
              files.requireSignals(sizes.states, sizes.inputs, sizes.outputs);
              return files;
            });
      }
    }
    return sizes;
  }

  /** Without simulating, which is work. */
  private Sizes simulated(Case each, LtiSystem truth) {
    return new Sizes(
        truth.order(),
        truth.inputCount(),
        truth.outputCount(),
        each.training().steps() + 1,
        shared.namedEnergy(each, truth.order()).isPresent()
            || truth instanceof PortHamiltonianForm);
  }

  private Sizes measured(Case each) {
    Dataset data = shared.files(each.training());
    return KeyException.at(
        "training.files",
        () -> {
          Experiment experiment = shared.withKnowledge(each, data);
          if (each.solvers().values().stream()
              .anyMatch(
                  solver ->
                      each.problem().label().isEmpty()
                          ? solver.suitedTo(experiment.kind()).needsStates()
                          : solver.usesStates(experiment.kind()))) {
            experiment.trainingData();
          }
          return new Sizes(
              data.stateCount(),
              data.inputCount(),
              data.outputCount(),
              (double) data.sampleCount(),
              experiment.energy().isPresent());
        });
  }

  private void checkSimulation(DataSource source, LtiSystem system) {
    String path = source.path();
    Matrix inputs = shared.signal(source).sample(source.times());
    KeyException.require(
        inputs.rows() == system.inputCount(),
        path + ".input",
        "the model has "
            + Words.count(system.inputCount(), "input")
            + ", so it needs "
            + Words.count(system.inputCount(), "formula")
            + ", but there "
            + (inputs.rows() == 1 ? "is " : "are ")
            + inputs.rows());
    double[] start = source.start(system.order());
    KeyException.require(
        inputs.maxAbs() > 0 || Vectors.maxAbs(start) > 0 || source.keys().rig().hasUnknownForce(),
        path + ".input",
        "the input is zero at every sample and the system starts at rest, so the data would be all"
            + " zero; give another input, or an initial-state");
    if (system.isDiscrete()) {
      KeyException.require(
          system.hasStep(requireNonNull(source.keys().step())),
          path + ".step",
          "must be the discrete model's dt, " + Words.number(system.step(), 12));
      KeyException.require(
          requireNonNull(source.integrator()).instance().isImplicitMidpoint(),
          path + ".integrator",
          "a discrete model needs none");
    }
  }
}
