package org.phdmd.core.simulation;

import org.phdmd.core.InvalidInputException;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.Hamiltonian;

/**
 * The discrete dissipation inequality ℋ(xₖ₊₁) − ℋ(xₖ) ≤ h·ŷₖᵀûₖ, with midpoint averages ŷ and û,
 * followed along one trajectory block by block.
 */
public final class EnergyBalance {
  private double time;
  private double[] input = new double[0];
  private double[] output = new double[0];
  private boolean started;
  private double supplied;
  private double leastSurplus = Double.POSITIVE_INFINITY;
  private double created;
  private double peakStored;

  /** The balance of a whole trajectory. */
  public static EnergyBalance of(Hamiltonian hamiltonian, Samples samples) {
    EnergyBalance balance = new EnergyBalance();
    for (Trajectory block : samples.blocks()) {
      balance.add(
          block.times(), hamiltonian.energies(block.states()), block.inputs(), block.outputs());
    }
    return balance;
  }

  /**
   * Adds the next k samples with their k stored energies, and inputs and outputs m×k. Returns the
   * energy supplied up to each.
   */
  public double[] add(double[] times, double[] stored, Matrix inputs, Matrix outputs) {
    if (inputs.rows() != outputs.rows()) {
      throw new InvalidInputException("power needs as many outputs as inputs");
    }
    double[] totals = new double[times.length];
    for (int k = 0; k < times.length; k++) {
      double[] u = inputs.column(k);
      double[] y = outputs.column(k);
      for (int i = 0; started && i < u.length; i++) {
        supplied += (times[k] - time) * (u[i] + input[i]) * (y[i] + output[i]) / 4;
      }
      totals[k] = supplied;
      double surplus = stored[k] - supplied;
      if (Double.isFinite(surplus)) {
        leastSurplus = Math.min(leastSurplus, surplus);
        created = Math.max(created, surplus - leastSurplus);
        peakStored = Math.max(peakStored, stored[k]);
      } else {
        created = Double.POSITIVE_INFINITY;
      }
      time = times[k];
      input = u;
      output = y;
      started = true;
    }
    return totals;
  }

  /**
   * The most by which, over any stretch of time, the stored energy grew beyond what was supplied; 0
   * if never.
   */
  public double created() {
    return created;
  }

  /** The largest stored energy. */
  public double peakStored() {
    return peakStored;
  }
}
