package org.phdmd.solvers;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.phdmd.core.options.OptionTree;
import org.phdmd.core.system.Model;
import org.phdmd.solvers.data.DataOptions;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.data.TrainingData;

/** A solver as a stage of the pipeline. */
record SolverEstimator(Solver solver) implements Estimator {
  @Override
  public Fit estimate(Experiment experiment) {
    TrainingData training = experiment.ordinary().trainingData();
    Fit fit = solver.fit(training);
    Model model = training.surround(fit.model(), dataOptions().orElseGet(DataOptions::new));
    return fit.withModel(experiment.ordinaryData().map(form -> form.restored(model)).orElse(model));
  }

  @Override
  public boolean needsStates() {
    return true;
  }

  @Override
  public boolean needsHamiltonian() {
    return solver.needsHamiltonian();
  }

  @Override
  public int largestOrder() {
    return solver.largestOrder();
  }

  @Override
  public Optional<DataOptions> dataOptions() {
    return solver instanceof Tunable tunable ? Optional.of(tunable.data()) : Optional.empty();
  }

  @Override
  public Estimator withData(DataOptions options) {
    return solver instanceof Tunable tunable
        ? new SolverEstimator(tunable.withData(options))
        : this;
  }

  @Override
  public Map<String, Object> description() {
    return describe(solver);
  }

  static Map<String, Object> describe(Object method) {
    Class<?> type = method.getClass();
    Map<String, Object> tree = new LinkedHashMap<>();
    String name =
        method instanceof OperatorInference ? "oi" : OptionTree.hyphenated(type.getSimpleName());
    name = type.isSynthetic() || type.isAnonymousClass() ? "estimator" : name;
    tree.put("type", method instanceof Enum<?> named ? OptionTree.nameOf(named) : name);
    // Another module's record may be closed to reflection.
    if (method instanceof Record options
        && (!type.getModule().isNamed() || type.getModule().equals(Solver.class.getModule()))) {
      tree.putAll(OptionTree.keys(options));
    }
    return tree;
  }

  @Override
  public Optional<Solver> asSolver() {
    return Optional.of(solver);
  }
}
