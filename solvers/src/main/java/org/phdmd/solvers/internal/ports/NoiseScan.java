package org.phdmd.solvers.internal.ports;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.ComputationException;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.io.DataLayout.Role;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.data.NoiseColour;
import org.phdmd.solvers.internal.Thresholds;
import org.phdmd.solvers.internal.cascade.Cascade;
import org.phdmd.solvers.internal.cascade.FreePorts;
import org.phdmd.solvers.internal.noise.Autoregression;
import org.phdmd.solvers.internal.noise.NoiseFilter;
import org.phdmd.solvers.internal.noise.NoiseScreen;
import org.phdmd.solvers.internal.noise.NoiseSelection;
import org.phdmd.solvers.internal.noise.Prediction;
import org.phdmd.solvers.internal.noise.PredictionSearch;
import org.phdmd.solvers.internal.selection.Hypothesis;
import org.phdmd.solvers.internal.statistics.Segment;
import org.phdmd.solvers.internal.statistics.Significance;

/**
 * Chooses the order of the plant and the model of its noise together, where a scan under white
 * noise has left more than that. The starts come from a scan of records that a long autoregression
 * has whitened, since the first scan is biased in a closed loop and takes hum for a resonance.
 */
final class NoiseScan {
  /** At most so many samples are whitened for the starts. */
  private static final int MOST_WHITENED = 12_000;

  /** This many orders are tried on each side of the best one. */
  private static final int FURTHER_ORDERS = 2;

  /** A truncation keeps the states that the inputs reach within this share of the records. */
  private static final double HORIZON = 0.03;

  private final PortProblem problem;
  private final PortRecords records;
  private final Hypothesis hypothesis;
  private final FreePorts ports;
  private final NoiseScreen screen;
  private final List<Scan> starts;
  private final NavigableMap<Integer, PortEstimate> found = new TreeMap<>();
  private PredictedEstimate best;

  private NoiseScan(Scan white, NoiseScreen screen) {
    this.screen = screen;
    Autoregression tests = screen.regression();
    boolean inLoop =
        tests.hidesFeedthrough(0)
            || (!PortProblem.isSmooth(white.problem().records()) && tests.opposesOutputs());
    problem = (inLoop ? white.problem().inLoop() : white.problem()).noting(", with a noise model");
    records = problem.records();
    Hypothesis first = white.best().hypothesis();
    hypothesis = inLoop ? first.withSampling(problem.samplings().get(0)) : first;
    ports = problem.richestPorts();
    Scan whitened = whitened();
    starts = List.of(whitened, white);
    best = select(whitened.best().cascade);
    found.put(best.order(), best);
  }

  /** A better scan than the given one, if the records show coloured noise or a closed loop. */
  static Optional<Scan> after(Scan white) {
    PortProblem problem = white.problem();
    PortEstimate first = white.best();
    NoiseColour wanted = NoiseScreen.wanted(problem.conditions(), NoiseColour.AUTO);
    if (!problem.searches()
        || !NoiseScreen.applies(wanted, first.records().runs, first.order(), first.errors().length)
        || first.order() == 0
        || first.isExact()
        || first.error() < Thresholds.NEGLIGIBLE_MISFIT) {
      return Optional.empty();
    }
    try {
      NoiseScreen screen = new NoiseScreen(first.prediction(), 0, wanted);
      boolean falseModes = FreeMotion.lasts(first);
      if (falseModes || screen.isColoured(first.residuals())) {
        if (!screen.looksLikeNoise(falseModes)) {
          return Optional.empty();
        }
        NoiseScan scan = new NoiseScan(white, screen).run();
        if (screen.accepts(scan.best.prediction)) {
          return Optional.of(scan.result());
        }
        if (!scan.best.prediction.noise.isWhite()) {
          return Optional.empty();
        }
      }
      return opposesItsInput(first) && screen.regression().hidesFeedthrough(0)
          ? Optional.of(inLoop(white))
          : Optional.empty();
    } catch (ComputationException overflow) {
      if (wanted == NoiseColour.COLOURED) {
        throw overflow;
      }
      return Optional.empty();
    }
  }

  /** Whether D is noticeably negative, as the inverse of a controller is. */
  private static boolean opposesItsInput(PortEstimate model) {
    Matrix d = model.cascade.system().d();
    return IntStream.range(0, Math.min(d.rows(), d.columns()))
        .anyMatch(port -> d.get(port, port) < -Thresholds.NOTICEABLE);
  }

  /**
   * White noise in a closed loop biases only D and the sampling, so those are then not left free.
   */
  private static Scan inLoop(Scan white) {
    PortProblem problem = white.problem().inLoop();
    Hypothesis held = white.best().hypothesis().withSampling(problem.samplings().get(0));
    return new OrderScan(problem, held)
        .run(problem.order().orElse(1), problem.largestOrder())
        .result();
  }

  /** Goes on from the models that were found on a part of the records. */
  static Scan resumed(PortProblem all, PortModels part) {
    PortProblem problem = part.problem.on(all.records()).reporting(all.progress());
    PortEstimate start = part.free;
    problem.progress().begin("fitting " + Words.count(start.order(), "state") + " and their noise");
    PortEstimate best =
        Multistart.of(List.of(start.refitted(all.records(), start.hypothesis(), start.cascade)));
    return new Scan(
        problem,
        best,
        new TreeMap<>(Map.of(best.order(), best)),
        part.explainsAnything,
        Optional.empty());
  }

  private Scan result() {
    return new Scan(problem, best, found, starts.get(0).explainsAnything(), Optional.empty());
  }

  /** A filter of inputs and outputs alike leaves the plant between them as it is. */
  private Scan whitened() {
    double[] taps = screen.regression().whitening();
    List<Segment> all = records.runs.stream().map(run -> new Segment(run, 0, run.size())).toList();
    List<Samples> filtered =
        Segment.spread(all, MOST_WHITENED, 2, records.runs.size() + 1).stream()
            .filter(part -> part.size() > taps.length + 1)
            .<Samples>map(part -> filtered(part.samples().read(0, part.size()), taps))
            .toList();
    if (filtered.isEmpty()) {
      throw new ComputationException("the records are too short for a noise model");
    }
    PortProblem other = problem.on(records.whitened(filtered)).onlySampled(hypothesis.sampling());
    return new OrderScan(other, hypothesis.startingAtRest(false), ports)
        .roughly()
        .run(problem.order().orElse(1), problem.largestOrder())
        .result();
  }

  private static Trajectory filtered(Trajectory run, double[] taps) {
    int lags = taps.length - 1;
    int count = run.size() - lags;
    return Role.trajectory(
        Arrays.copyOfRange(run.times(), lags, run.size()),
        role -> {
          Matrix values = role.in(run);
          Matrix sum = Matrix.zeros(values.rows(), count);
          for (int lag = 0; lag <= lags && values.rows() > 0; lag++) {
            sum = sum.plus(taps[lag], values.columnRange(lags - lag, run.size() - lag));
          }
          return sum;
        });
  }

  /** The best noise model for a plant of that order, and the plant that goes with it. */
  private PredictedEstimate select(Cascade start) {
    problem.progress().begin("choosing the noise model for " + Words.count(start.order(), "state"));
    PortPlant plant = PortPlant.of(records, hypothesis, start.with(ports));
    Prediction<PortPlant> white =
        Prediction.white(plant, plant.observed().withFloor(screen.floor()));
    Prediction<PortPlant> chosen =
        NoiseSelection.from(PredictionSearch.linear(white, plant::isOffset));
    return new PredictedEstimate(chosen);
  }

  private NoiseScan run() {
    int first = best.order();
    lower();
    int least = problem.order().orElse(0);
    int lowered = best.order();
    for (int order = best.order() + 1;
        order <= problem.largestOrder()
            && order <= Math.max(least, best.order() + FURTHER_ORDERS)
            && NoiseSelection.isAffordable(order, records.inputs.size(), records.outputs.size());
        order++) {
      PredictedEstimate next = attempt(order);
      best = isClearlyBetter(next, best) ? next : best;
    }
    if (best.order() > lowered) {
      lower();
    }
    // Poles of the noise may have stood in for states that the plant lacked.
    if (best.order() != first) {
      PredictedEstimate again = select(best.cascade);
      if (NoiseSelection.price(again.prediction) < NoiseSelection.price(best.prediction)) {
        best = again;
        found.put(best.order(), best);
        lower();
        for (PortEstimate larger : List.copyOf(found.tailMap(best.order(), false).values())) {
          best = isClearlyBetter(larger, best) ? new PredictedEstimate(larger.prediction()) : best;
        }
      }
    }
    tryInPlaceOfNoise();
    return this;
  }

  /**
   * Many poles of the noise may copy the plant's, as an unknown force needs them, and can then hide
   * a state of the plant that the inputs drive only weakly. So one more state is tried with a noise
   * model that is chosen afresh.
   */
  private void tryInPlaceOfNoise() {
    NoiseFilter noise = best.prediction.noise;
    int order = best.order() + 1;
    if (noise.ownOrder() - 2 * best.prediction.tones().length <= records.outputs.size()
        || order > problem.largestOrder()) {
      return;
    }
    PredictedEstimate larger = select(withTypicalPole());
    double chance =
        Significance.ORDINARY.threshold(problem.perState()) + Significance.ORDINARY.threshold(1);
    if (NoiseSelection.price(larger.prediction) + chance < NoiseSelection.price(best.prediction)) {
      best = larger;
      found.put(order, larger);
    }
  }

  /**
   * A further state also has a Kalman gain if there is a force. A resonance can be put where the
   * noise happens to suit it best, which is worth about four more unknowns for each output. But a
   * state that takes the place of one of the noise adds only the gains from the inputs.
   */
  private boolean isClearlyBetter(PortEstimate larger, PortEstimate smaller) {
    int states = larger.order() - smaller.order();
    int ofNoise = larger.prediction().noiseFreedom() - smaller.prediction().noiseFreedom();
    int unknowns =
        states * problem.perState() + ofNoise + 4 * records.outputs.size() * (states / 2);
    return problem.isClearlyBetter(
        larger, smaller, Math.max(unknowns, states * records.inputs.size()));
  }

  private void lower() {
    for (int fewer = 1; fewer <= FURTHER_ORDERS && best.order() > fewer; fewer++) {
      PredictedEstimate smaller = attempt(best.order() - fewer);
      if (!isClearlyBetter(best, smaller)) {
        best = smaller;
        fewer = 0;
      }
    }
  }

  /** The best model with a further real pole among its others, which all outputs see. */
  private Cascade withTypicalPole() {
    double rate =
        Math.exp(
            best.cascade.poles().stream()
                .mapToDouble(pole -> Math.log(pole.norm()))
                .average()
                .orElseThrow());
    int width = ports.width();
    return best.cascade.grown(
        new Complex(-rate / 2), Vectors.of(width, i -> 1 / Math.sqrt(width)), 0);
  }

  /** The best model of another order, with the best one's noise and any further poles of it. */
  private PredictedEstimate attempt(int order) {
    problem.progress().begin("choosing the order: trying " + Words.count(order, "state"));
    List<PortEstimate> candidates = new ArrayList<>();
    Consumer<Cascade> add =
        cascade -> candidates.add(best.refitted(records, hypothesis, cascade.with(ports)));
    for (Scan scan : starts) {
      Optional.ofNullable(scan.found().get(order)).ifPresent(known -> add.accept(known.cascade));
    }
    if (order < best.order()) {
      OrderScan.truncated(best, order, ports, 1 / (HORIZON * records.duration)).ifPresent(add);
    }
    if (order > best.order() || candidates.isEmpty()) {
      PortEstimate grown =
          order > best.order()
              ? found.lowerEntry(order).getValue()
              : PoleAddition.firstPole(best, ports);
      while (grown.order() < order) {
        grown = PoleAddition.byRealPole(grown);
      }
      candidates.add(grown);
      if (order == best.order() + 2) {
        candidates.add(PoleAddition.byPair(best));
      }
    }
    Prediction<PortPlant> searched = Multistart.against(best.scoreLimit(), candidates).prediction();
    // A state that the inputs do not drive becomes one of the noise.
    PredictedEstimate next =
        new PredictedEstimate(
            order < best.order()
                    && Autoregression.earlierCorrelation(searched.traces()) < Thresholds.NOT_NOISE
                ? NoiseSelection.grown(searched, best.order() - order)
                : searched);
    found.merge(order, next, (old, fresh) -> fresh.score() < old.score() ? fresh : old);
    return new PredictedEstimate(requireNonNull(found.get(order)).prediction());
  }
}
