package org.phdmd.experiments.internal.fit;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.ComputationException;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.data.Samples;
import org.phdmd.core.internal.Require;
import org.phdmd.core.simulation.Simulator;
import org.phdmd.core.system.Model;
import org.phdmd.experiments.internal.config.Order;
import org.phdmd.experiments.internal.output.Progress;
import org.phdmd.experiments.internal.score.Outcome;
import org.phdmd.reports.internal.table.Sheet;
import org.phdmd.reports.internal.table.Sheet.Cell;
import org.phdmd.solvers.Phdmd;
import org.phdmd.solvers.data.TrainingData;

/**
 * Chooses the open options by cross-validation. Each trajectory is cut into stretches that are
 * dealt to the folds in turn, so that every fold sees all of a sweep or a drift. A candidate is
 * fitted without a fold, simulated over the whole trajectory, and scored on that fold's samples
 * alone.
 *
 * <p>The states take part in choosing the options, since a noisy output alone cannot tell samples
 * of the midpoint rule from those of a continuous system. The order is chosen by the outputs, as a
 * good reduced model may drop states.
 */
final class Tuner {
  private static final int FOLDS = 4;
  private static final int SHORTEST_STRETCH = 300;
  private static final int MOST_STRETCHES_PER_FOLD = 8;
  private static final List<Integer> SMOOTHINGS = List.of(1, 5, 11, 21, 41, 81);
  private static final List<Integer> WINDOWS = List.of(11, 15, 21, 31, 45, 61, 91);

  /** The largest order that is tried without being asked for. */
  private static final int LARGEST_ORDER = 200;

  private final SolverSetup setup;
  private final List<Samples> trajectories;
  private final Function<List<Samples>, TrainingData> prepare;

  /** The error is infinite, with the problem, for a candidate that could not be scored. */
  record Candidate(
      Map<String, Object> options, Order order, double error, double allSignals, String problem) {}

  /** The candidates, best first. */
  record Result(List<Candidate> candidates) {
    Candidate best() {
      return candidates.get(0);
    }

    List<Map<String, Object>> tree() {
      return candidates.stream()
          .map(
              candidate -> {
                Map<String, Object> tree = new LinkedHashMap<>(candidate.options);
                tree.put("order", candidate.order.tree());
                tree.put("held_out_l2_error", candidate.error);
                tree.put("held_out_all_signals", candidate.allSignals);
                tree.put("message", candidate.problem);
                return tree;
              })
          .toList();
    }

    Sheet sheet() {
      return new Sheet(
          "Candidates of the tuning",
          "Relative L2 errors of a simulation on samples that the candidate was not fitted to, over"
              + " "
              + FOLDS
              + " folds of the training data. All signals decide among the options of an order, and"
              + " the outputs among the orders. The first line was then fitted to all the data.",
          List.of("options", "order", "outputs", "all signals", "problem"),
          candidates.stream()
              .map(
                  each ->
                      Sheet.Line.of(
                          Cell.of(describe(each.options)),
                          Cell.plain(each.order.tree()),
                          each.equals(best())
                              ? Cell.scientific(OptionalDouble.of(each.error)).with(Sheet.Tone.BEST)
                              : Cell.scientific(OptionalDouble.of(each.error)),
                          Cell.scientific(OptionalDouble.of(each.allSignals)),
                          Cell.of(each.problem)))
              .toList());
    }
  }

  Tuner(
      SolverSetup setup,
      List<Samples> trajectories,
      Function<List<Samples>, TrainingData> prepare) {
    this.setup = setup;
    this.trajectories = trajectories;
    this.prepare = prepare;
  }

  static String describe(Map<String, Object> options) {
    return options.isEmpty()
        ? "as given"
        : options.entrySet().stream()
            .map(option -> option.getKey() + "=" + option.getValue())
            .collect(Collectors.joining(" "));
  }

  Result run(@Nullable Order requested, TrainingData all, Progress progress) {
    Require.that(
        trajectories.stream().anyMatch(samples -> samples.size() >= 4 * FOLDS),
        "--tune needs a trajectory of at least " + 4 * FOLDS + " samples");
    List<Map<String, Object>> schemes = schemes();
    List<Order> orders = requested != null ? List.of(requested) : orders(all);
    int count = schemes.size() * orders.size();
    List<HeldOutError> errors = Stream.generate(HeldOutError::new).limit(count).toList();
    List<String> problems = new ArrayList<>(Collections.nCopies(count, ""));
    progress.start("tuning", (long) FOLDS * count, 0);
    for (int fold = 0; fold < FOLDS; fold++) {
      TrainingData data = prepare.apply(without(fold));
      for (int k = 0; k < count; k++) {
        try {
          if (problems.get(k).isEmpty()) {
            score(
                setup
                    .make(schemes.get(k % schemes.size()))
                    .instance()
                    .fit(orders.get(k / schemes.size()).apply(data))
                    .model(),
                fold,
                errors.get(k));
          }
        } catch (InvalidInputException | ComputationException e) {
          problems.set(k, Outcome.reason(e));
        }
        progress.step();
      }
    }
    List<Candidate> candidates =
        new ArrayList<>(
            IntStream.range(0, count)
                .mapToObj(
                    k ->
                        new Candidate(
                            schemes.get(k % schemes.size()),
                            orders.get(k / schemes.size()),
                            problems.get(k).isEmpty()
                                ? errors.get(k).outputs()
                                : Double.POSITIVE_INFINITY,
                            problems.get(k).isEmpty()
                                ? errors.get(k).allSignals()
                                : Double.POSITIVE_INFINITY,
                            problems.get(k)))
                .toList());
    candidates.sort(Comparator.comparingDouble(Candidate::allSignals));
    Map<Order, Double> byOrder = new HashMap<>();
    candidates.forEach(candidate -> byOrder.putIfAbsent(candidate.order, candidate.error));
    candidates.sort(
        Comparator.comparingDouble(
                (Candidate candidate) -> requireNonNull(byOrder.get(candidate.order)))
            .thenComparingInt(candidate -> orders.indexOf(candidate.order)));
    Require.that(
        Double.isFinite(candidates.get(0).error),
        "--tune could score no candidate: "
            + (problems.get(0).isEmpty()
                ? "each overflowed, or the outputs are zero"
                : problems.get(0)));
    return new Result(candidates);
  }

  private List<Map<String, Object>> schemes() {
    List<Map<String, Object>> schemes = new ArrayList<>();
    int longest =
        trajectories.stream()
                .mapToInt(samples -> (FOLDS - 1) * (samples.size() / stretches(samples)))
                .max()
                .orElseThrow()
            / 2;
    boolean open = setup.isOpen("derivative");
    for (Object derivative :
        open
            ? List.of("midpoint", "weak", "given")
            : List.of(setup.given("derivative").orElse(""))) {
      boolean weak = derivative.equals("weak");
      if (open
          && ((weak && !trajectories.stream().allMatch(samples -> samples.steps().isEven()))
              || (!weak && !setup.isOpen("window"))
              || (derivative.equals("given")
                  && !trajectories.stream().allMatch(Samples::hasDerivatives)))) {
        continue;
      }
      String key = weak ? "window" : "smoothing";
      List<Integer> sizes = weak ? WINDOWS : SMOOTHINGS;
      for (int size :
          setup.isOpen(key)
              ? sizes.stream().filter(each -> each <= Math.max(longest, sizes.get(0))).toList()
              : List.of(0)) {
        Map<String, Object> options = new LinkedHashMap<>();
        if (open) {
          options.put("derivative", derivative);
        }
        if (size > 0) {
          options.put(key, size);
        }
        schemes.add(options);
      }
    }
    return schemes.isEmpty() ? List.of(Map.of("derivative", "weak")) : schemes;
  }

  /** The full order if it is small, the automatic one, and two below that. */
  private List<Order> orders(TrainingData all) {
    int largest =
        setup.given("hamiltonian").equals(Optional.of("learn"))
            ? Phdmd.LARGEST_LEARNED_ORDER
            : LARGEST_ORDER;
    int full = all.order();
    int auto = Math.min(largest, all.withAutoOrder().order());
    return IntStream.of(full, auto, (3 * auto + 3) / 4, (auto + 1) / 2)
        .filter(order -> order <= largest)
        .distinct()
        .mapToObj(order -> order == full ? Order.FULL : new Order(order))
        .toList();
  }

  private static int stretches(Samples samples) {
    return FOLDS
        * Math.max(
            1, Math.min(MOST_STRETCHES_PER_FOLD, samples.size() / (FOLDS * SHORTEST_STRETCH)));
  }

  /** The first sample of a stretch. */
  private static int edge(Samples samples, int stretch) {
    return (int) ((long) samples.size() * stretch / stretches(samples));
  }

  private List<Samples> without(int fold) {
    List<Samples> runs = new ArrayList<>();
    for (Samples samples : trajectories) {
      for (int held = fold; held < stretches(samples) + FOLDS; held += FOLDS) {
        int from = edge(samples, Math.max(0, held - FOLDS + 1));
        int to = edge(samples, Math.min(held, stretches(samples)));
        if (to - from > 1) {
          runs.add(samples.slice(from, to));
        }
      }
    }
    return runs;
  }

  private void score(Model model, int fold, HeldOutError error) {
    Simulator simulator = new Simulator(model);
    for (Samples samples : trajectories) {
      AtomicInteger position = new AtomicInteger();
      simulator.run(
          samples,
          response -> {
            int start = position.getAndAdd(response.samples().size());
            for (int held = fold; held < stretches(samples); held += FOLDS) {
              int from = Math.max(0, edge(samples, held) - start);
              int to = Math.min(response.samples().size(), edge(samples, held + 1) - start);
              if (from < to) {
                error.add(model, response, from, to);
              }
            }
          });
    }
  }
}
