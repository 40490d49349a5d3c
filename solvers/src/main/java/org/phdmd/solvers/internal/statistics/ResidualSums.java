package org.phdmd.solvers.internal.statistics;

import java.util.List;
import java.util.stream.Stream;
import org.phdmd.core.matrix.Matrix;

/** Sums over the residuals of a simulation as they stream by, for the test of their whiteness. */
public final class ResidualSums {
  /** A signal that hardly moves is measured against this share of its size, not its deviation. */
  public static final double LEAST_DEVIATION = 1e-3;

  private final List<Autocorrelation> ofResiduals;
  private final List<Autocorrelation> ofOutputs;
  private final int firstScored;

  /** For so many signals, of which those from {@code from} up to {@code to} are scored. */
  public ResidualSums(int signals, int from, int to) {
    firstScored = from;
    ofResiduals = Stream.generate(Autocorrelation::new).limit(signals).toList();
    ofOutputs = Stream.generate(Autocorrelation::new).limit(to - from).toList();
  }

  /** Adds a block with a row for each signal. The simulated signals have their means removed. */
  public void add(Matrix residuals, Matrix simulated, boolean newRecord) {
    for (int i = 0; i < ofResiduals.size(); i++) {
      ofResiduals.get(i).add(residuals.row(i), newRecord);
    }
    for (int i = 0; i < ofOutputs.size(); i++) {
      ofOutputs.get(i).add(simulated.row(firstScored + i), newRecord);
    }
  }

  /** The summary, given each signal's relative error and about half its period in samples. */
  public Residuals summary(double[] errors, double[] timeScales) {
    double square = 0;
    double coloured = 0;
    for (int i = firstScored; i < firstScored + ofOutputs.size(); i++) {
      square += errors[i] * errors[i] / ofOutputs.size();
      coloured += errors[i] * errors[i] * ofResiduals.get(i).colouredShare() / ofOutputs.size();
    }
    double inflation = 0;
    for (int i = 0; i < errors.length; i++) {
      inflation += Math.max(ofResiduals.get(i).inflation(timeScales[i]), spectralOverlap(i));
    }
    return new Residuals(Math.sqrt(square), Math.sqrt(coloured), inflation / errors.length);
  }

  /** The residuals' spectrum where the output has its own, relative to that of white noise. */
  private double spectralOverlap(int signal) {
    Autocorrelation residual = ofResiduals.get(signal);
    int output = signal - firstScored;
    double sum = 1;
    if (output >= 0 && output < ofOutputs.size() && residual.colouredShare() > 0) {
      for (int lag = 1; lag <= Autocorrelation.LAGS; lag++) {
        double taper = 1 - (double) lag / Autocorrelation.LAGS;
        sum += 2 * taper * residual.at(lag) * ofOutputs.get(output).at(lag);
      }
    }
    return sum;
  }
}
