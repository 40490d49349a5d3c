package org.phdmd.experiments.internal.config;

import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.phdmd.core.options.OptionTree;
import org.phdmd.experiments.internal.command.ExternalMethod;
import org.phdmd.experiments.internal.registry.Catalog;
import org.phdmd.experiments.internal.registry.Catalog.Chosen;
import org.phdmd.experiments.internal.yaml.Binder;
import org.phdmd.experiments.internal.yaml.KeyException;
import org.phdmd.experiments.internal.yaml.OptionKey;
import org.phdmd.solvers.Estimator;
import org.phdmd.solvers.data.DataKind;
import org.phdmd.solvers.data.DataOptions;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.workflow.Choice;
import org.phdmd.solvers.workflow.Pipeline;
import org.phdmd.solvers.workflow.Routes;

/** An item of a study's solvers, or the solver of a fit, as the pipeline that it stands for. */
public final class SolverEntry {
  /** The keys of a solver that tuning can set, with what each stands for. */
  private static final Map<String, Choice> TUNED =
      Map.of(
          "derivative", Choice.DERIVATIVE, "window", Choice.WINDOW, "smoothing", Choice.SMOOTHING);

  private static final String SCALING = "scaling";

  private final Catalog<Estimator> catalog;
  private final String path;
  private final Binder binder;
  private final List<String> handled;
  private final Map<String, Object> given;
  private final PipelineKeys keys;
  private final Map<String, Object> ownKeys;

  /** The keys that the pipeline may set: the solver has them, and the user left them alone. */
  private final Set<String> open = new HashSet<>();

  private final Chosen<Estimator> chosen;

  /**
   * From a name, or from a map with a type and options.
   *
   * @param shared the keys of the pipeline where the entry does not give them
   * @param extra keys that are allowed, and left to the caller
   */
  public SolverEntry(
      Catalog<Estimator> catalog,
      Object tree,
      String path,
      Binder binder,
      PipelineKeys shared,
      String... extra) {
    this.catalog = catalog;
    this.path = path;
    this.binder = binder;
    given = Catalog.expand(tree, path);
    List<String> own = OptionKey.names(catalog.pluginOf(tree, path).options());
    // A plug-in keeps any key of its own that the pipeline has too.
    List<String> steering =
        OptionKey.names(PipelineKeys.class).stream().filter(name -> !own.contains(name)).toList();
    handled = Stream.concat(Stream.of(extra), steering.stream()).toList();
    ownKeys = new LinkedHashMap<>(given);
    ownKeys.keySet().retainAll(steering);
    Map<String, Object> merged = OptionTree.keys(shared);
    merged.putAll(ownKeys);
    keys = ownKeys.isEmpty() ? shared : binder.bind(PipelineKeys.class, merged, path);
    own.stream()
        .filter(
            name ->
                !given.containsKey(name)
                    && (name.equals(SCALING) || (keys.tunes() && TUNED.containsKey(name))))
        .forEach(open::add);
    // With a window alone, tuning takes the weak form for granted.
    chosen =
        with(
            open.contains("derivative") && given.containsKey("window")
                ? Map.of("derivative", "weak")
                : Map.of());
  }

  private Chosen<Estimator> with(Map<String, Object> more) {
    Map<String, Object> tree = new LinkedHashMap<>(given);
    tree.putAll(more);
    return catalog.choose(tree, path, binder, handled);
  }

  public String type() {
    return chosen.type();
  }

  String path() {
    return path;
  }

  /** Empty unless the solver is another program. */
  public Optional<ExternalMethod> command() {
    return chosen.instance() instanceof ExternalMethod method
        ? Optional.of(method)
        : Optional.empty();
  }

  public boolean tunes() {
    return keys.tunes();
  }

  public boolean hidesStates() {
    return Boolean.TRUE.equals(keys.hideStates());
  }

  /** The method as it would run on data of that kind. */
  public Estimator suitedTo(DataKind kind) {
    return KeyException.at(
        path,
        () ->
            Routes.methodFor(
                chosen.instance(),
                hidesStates() && kind == DataKind.STATES ? DataKind.PORTS : kind));
  }

  /** Whether data of that kind have states, and the method gets and needs them. */
  public boolean usesStates(DataKind kind) {
    return kind == DataKind.STATES && !hidesStates() && chosen.instance().needsStates();
  }

  /**
   * Whether the method that runs on data of that kind chooses what the experiment leaves open.
   * Those that stand in for the default solver do.
   */
  public boolean choosesForItself(DataKind kind) {
    return chosen.instance().choosesForItself()
        || (chosen.instance().needsStates() && !usesStates(kind));
  }

  /** With what the solver is to see and to be told. */
  public Experiment prepare(Experiment given) {
    return (hidesStates() ? given.withoutStates() : given)
        .withConditions(keys.conditions().conditions());
  }

  /** Whether the solver's option has that value. */
  public boolean has(String key, String value) {
    return value.equals(chosen.resolved().get(key));
  }

  /** With all defaults spelt out, apart from those that tuning is to choose. */
  Map<String, Object> resolved() {
    Map<String, Object> tree = new LinkedHashMap<>(chosen.resolved());
    tree.keySet().removeIf(name -> tunes() && open.contains(name));
    tree.putAll(ownKeys);
    return tree;
  }

  /** With the defaults of fit. */
  public Pipeline pipeline() {
    return pipeline(0);
  }

  private Pipeline pipeline(long seed) {
    Optional<Chosen<Estimator>> seeded =
        command()
            .map(method -> new Chosen<>(chosen.type(), method.withSeed(seed), chosen.resolved()));
    Set<Choice> choices = EnumSet.allOf(Choice.class);
    choices.removeAll(TUNED.values());
    open.stream().filter(TUNED::containsKey).map(TUNED::get).forEach(choices::add);
    Pipeline pipeline =
        Pipeline.estimating(
                new PluginEstimator(
                    seeded.orElse(chosen),
                    dataOptions(),
                    open,
                    more -> seeded.orElseGet(() -> with(more))))
            .tuned(tunes() ? choices : Set.of())
            .diagnosing(!Boolean.FALSE.equals(keys.diagnose()))
            .passivating(Boolean.TRUE.equals(keys.passivate()));
    pipeline = keys.reduction() == null ? pipeline : pipeline.reducing(keys.reduction());
    pipeline = keys.refine() == null ? pipeline : pipeline.refining(keys.refine());
    // A command gets the samples as they are, unless the config says otherwise.
    return keys.conditions().outliers() == null && seeded.isEmpty()
        ? pipeline
        : pipeline.droppingOutliers(keys.conditions().outliers() == ConditionKeys.Outliers.DROP);
  }

  /**
   * With the defaults of a study, whose solvers keep to the paper's problem unless they are tuned,
   * and are diagnosed only where that is asked for or cheap. A command gets the seed, and is
   * diagnosed only if asked, since the causes that are tested are those of a fit to the equations.
   */
  public Pipeline pipelineInStudy(boolean cheap, long seed) {
    return (tunes() ? pipeline(seed) : pipeline(seed).withoutBalancing())
        .diagnosing(
            keys.diagnose() != null
                ? keys.diagnose()
                : command().isEmpty() && (cheap || tunes() || Boolean.TRUE.equals(keys.refine())));
  }

  /** What the pipeline has to know of the options that it cannot set. */
  private DataOptions dataOptions() {
    DataOptions plain = new DataOptions();
    if (!has("derivative", "weak")) {
      return plain;
    }
    Integer window =
        given.containsKey("window") && chosen.resolved().get("window") instanceof Integer samples
            ? samples
            : null;
    return new DataOptions(
        DataOptions.Derivative.WEAK, window, plain.smoothing(), null, plain.rankTolerance());
  }
}
