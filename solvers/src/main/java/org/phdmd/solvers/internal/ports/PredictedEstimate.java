package org.phdmd.solvers.internal.ports;

import org.phdmd.core.cache.Lazy;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.Model;
import org.phdmd.solvers.internal.cascade.Cascade;
import org.phdmd.solvers.internal.noise.NoiseStarts;
import org.phdmd.solvers.internal.noise.Prediction;
import org.phdmd.solvers.internal.noise.PredictionSearch;
import org.phdmd.solvers.internal.optimize.DampedFactor;
import org.phdmd.solvers.internal.selection.Hypothesis;
import org.phdmd.solvers.internal.statistics.Residuals;

/** A model of the ports with a model of its noise, judged by its prediction errors. Immutable. */
final class PredictedEstimate extends PortEstimate {
  /** A round of the search has so many steps. */
  private static final int STEPS_PER_ROUND = 3;

  final Prediction<PortPlant> prediction;
  private final Lazy<Residuals> residuals;

  PredictedEstimate(Prediction<PortPlant> prediction) {
    super(prediction.plant.records(), prediction.plant.hypothesis(), prediction.plant.cascade());
    this.prediction = prediction;
    residuals =
        new Lazy<>(
            () ->
                prediction
                    .traces()
                    .summary(
                        0,
                        records().signals.outputs(),
                        Vectors.of(records().outputs.size(), i -> 1)));
  }

  @Override
  PredictedEstimate refitted(PortRecords records, Hypothesis hypothesis, Cascade other) {
    PortPlant plant =
        hypothesis.offsets() && hypothesis().offsets()
            ? new PortPlant(records, hypothesis, other, offsets())
            : PortPlant.of(records, hypothesis, other);
    return new PredictedEstimate(
        PredictionSearch.linear(
            NoiseStarts.like(prediction, plant, plant.observed()), plant::isLinear));
  }

  @Override
  double[] errors() {
    return prediction.errors();
  }

  @Override
  double score(double least) {
    return prediction.score();
  }

  @Override
  Residuals residuals() {
    return residuals.get();
  }

  @Override
  Matrix offsets() {
    return prediction.plant.offsets();
  }

  /** The offsets come after the cascade's unknowns, and are eliminated too. */
  @Override
  Matrix hessian() {
    Matrix all = prediction.ofPlant().hessian();
    int own = cascade.unknowns();
    Matrix coupling =
        DampedFactor.least(all.block(own, all.rows(), own, all.rows()))
            .solveLower(all.block(own, all.rows(), 0, own));
    return all.block(0, own, 0, own).minus(coupling.transposeTimes(coupling));
  }

  @Override
  Prediction<PortPlant> prediction() {
    return prediction;
  }

  @Override
  Model model() {
    return super.model().withNoise(prediction.noiseModel());
  }

  @Override
  PortSearch search() {
    PredictionSearch<PortPlant> search = new PredictionSearch<>(prediction);
    return new PortSearch() {
      private PredictedEstimate best = PredictedEstimate.this;
      private double gain = Double.POSITIVE_INFINITY;

      @Override
      public PortEstimate best() {
        return best;
      }

      @Override
      public double gain() {
        return gain;
      }

      @Override
      public boolean continues(double enough) {
        return search.continues(enough);
      }

      @Override
      public void round(double enough) {
        double before = search.best().score();
        for (int k = 0; k < STEPS_PER_ROUND && search.continues(enough); k++) {
          search.step(enough);
        }
        gain = Math.max(search.gain(), before - search.best().score());
        best = new PredictedEstimate(search.best());
      }

      @Override
      public PortEstimate run() {
        while (continues(PredictionSearch.SETTLED)) {
          round(PredictionSearch.SETTLED);
        }
        return best;
      }

      @Override
      public boolean hasSettled() {
        return search.hasSettled(PredictionSearch.ROUGH);
      }
    };
  }
}
