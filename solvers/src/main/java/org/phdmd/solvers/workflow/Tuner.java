package org.phdmd.solvers.workflow;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.phdmd.core.DeclinedException;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.Setting;
import org.phdmd.core.data.Samples;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.options.OptionTree;
import org.phdmd.core.results.Candidate;
import org.phdmd.core.system.Sampling;
import org.phdmd.solvers.Estimator;
import org.phdmd.solvers.data.DataOptions;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.data.Order;
import org.phdmd.solvers.evaluate.CrossValidation;
import org.phdmd.solvers.internal.selection.OrderPolicy;

/**
 * Makes the open choices by cross-validation. The states take part in choosing the options, since a
 * noisy output alone cannot tell samples of the midpoint rule from those of a continuous system.
 * The order is chosen by the outputs, as a good reduced model may drop states.
 */
final class Tuner {
  private static final List<Integer> SMOOTHINGS = List.of(1, 5, 11, 21, 41, 81);
  private static final List<Integer> WINDOWS = List.of(11, 15, 21, 31, 45, 61, 91);

  /** The largest order that is tried without being asked for. */
  private static final int LARGEST_ORDER = 200;

  private final Estimator estimator;
  private final Experiment experiment;
  private final Set<Choice> open;
  private final CrossValidation validation;

  /** An estimator with its open options settled as the settings say. */
  private record Variant(Estimator estimator, Map<String, Object> settings) {}

  /** One way to make all choices, and its errors on held-out samples. */
  record Scored(Estimator estimator, Order order, Candidate candidate) {}

  Tuner(Estimator estimator, Experiment experiment, Set<Choice> open) {
    this.estimator = estimator;
    this.experiment = experiment;
    this.open = open;
    validation = CrossValidation.of(experiment);
  }

  /** All candidates, best first. */
  List<Scored> run(DoubleConsumer progress) {
    List<Variant> variants =
        estimator
            .dataOptions()
            .map(this::variants)
            .orElse(List.of(new Variant(estimator, Map.of())));
    List<Order> orders = orders();
    List<Estimator> estimators = new ArrayList<>();
    for (Order order : orders) {
      variants.forEach(
          each -> estimators.add(fold -> each.estimator.estimate(fold.withOrder(order))));
    }
    List<CrossValidation.HeldOutError> errors = validation.score(estimators, progress);
    List<Scored> all = new ArrayList<>();
    for (Order order : orders) {
      for (Variant variant : variants) {
        CrossValidation.HeldOutError error = errors.get(all.size());
        Map<String, Object> settings = new LinkedHashMap<>(variant.settings);
        settings.put("order", order.tree());
        all.add(
            new Scored(
                variant.estimator,
                order,
                new Candidate(settings, error.outputs(), error.allSignals(), error.problem())));
      }
    }
    all.sort(Comparator.comparingDouble(each -> each.candidate.signalError()));
    NavigableMap<Integer, Double> byOrder = new TreeMap<>();
    all.forEach(each -> byOrder.putIfAbsent(states(each), each.candidate.outputError()));
    Dataset data = experiment.data();
    int outputs = data.outputCount() > 0 ? data.outputCount() : data.stateCount();
    int chosen =
        new OrderPolicy(data.inputCount() + outputs, (double) data.sampleCount() * outputs)
            .byPrediction(byOrder);
    all.sort(
        Comparator.comparingDouble(
                (Scored each) ->
                    states(each) == chosen ? -1 : requireNonNull(byOrder.get(states(each))))
            .thenComparingInt(each -> orders.indexOf(each.order)));
    if (!Double.isFinite(all.get(0).candidate.outputError())) {
      Object reason =
          errors
              .get(0)
              .problem()
              .map(Object.class::cast)
              .orElse("each overflowed, or the outputs are zero");
      Diagnostic refusal =
          Diagnostic.of("no-candidate", Setting.of("tune"), " could score no candidate: ", reason);
      throw new DeclinedException(refusal);
    }
    return all;
  }

  private int states(Scored candidate) {
    return candidate.order.states().orElse(experiment.data().stateCount());
  }

  private List<Variant> variants(DataOptions given) {
    List<Variant> variants = new ArrayList<>();
    int longest = validation.longestRun() / 2;
    for (DataOptions.Derivative derivative : derivatives(given)) {
      boolean weak = derivative == DataOptions.Derivative.WEAK;
      Choice size = weak ? Choice.WINDOW : Choice.SMOOTHING;
      DataOptions base =
          new DataOptions(
              derivative,
              given.window(),
              given.smoothing(),
              given.scaling(),
              given.rankTolerance());
      Map<String, Object> chosen =
          open.contains(Choice.DERIVATIVE)
              ? Map.of("derivative", OptionTree.nameOf(derivative))
              : Map.of();
      if (!open.contains(size)) {
        variants.add(new Variant(estimator.withData(base), chosen));
        continue;
      }
      List<Integer> sizes = weak ? WINDOWS : SMOOTHINGS;
      for (int samples : sizes) {
        if (samples <= Math.max(longest, sizes.get(0))) {
          Map<String, Object> settings = new LinkedHashMap<>(chosen);
          settings.put(OptionTree.nameOf(size), samples);
          variants.add(
              new Variant(
                  estimator.withData(
                      weak ? base.withWeakForm(samples) : base.withSmoothing(samples)),
                  settings));
        }
      }
    }
    return variants;
  }

  /** The derivatives that the data allow. A window that was given implies the weak form. */
  private List<DataOptions.Derivative> derivatives(DataOptions given) {
    List<Samples> runs = experiment.data().trajectories();
    Sampling sampling = experiment.conditions().sampling().orElse(Sampling.CONTINUOUS);
    return !open.contains(Choice.DERIVATIVE) || given.window() != null
        ? List.of(given.derivative())
        : Stream.of(DataOptions.Derivative.values())
            .filter(
                derivative ->
                    switch (derivative) {
                      case MIDPOINT -> true;
                      case WEAK ->
                          sampling != Sampling.HELD
                              && sampling != Sampling.MIDPOINT
                              && runs.stream().allMatch(samples -> samples.steps().isEven());
                      case GIVEN -> runs.stream().allMatch(Samples::hasDerivatives);
                    })
            .toList();
  }

  /** The orders to try: the full one if it is small, the automatic one, and two below that. */
  private List<Order> orders() {
    int full = experiment.data().stateCount();
    if (!open.contains(Choice.ORDER) || experiment.order().isPresent() || full == 0) {
      return List.of(experiment.order().orElse(Order.FULL));
    }
    int largest = Math.min(LARGEST_ORDER, estimator.largestOrder());
    int auto = Math.min(largest, experiment.withOrder(Order.AUTO).trainingData().order());
    return IntStream.of(full, auto, (3 * auto + 3) / 4, (auto + 1) / 2)
        .filter(order -> order <= largest)
        .distinct()
        .mapToObj(order -> order == full ? Order.FULL : Order.of(order))
        .toList();
  }
}
