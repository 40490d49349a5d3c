package org.phdmd.solvers.internal.frequency;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.hipparchus.complex.Complex;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;

/**
 * {@link Responses} that are kept as the scalar responses of the distinct poles, and the directions
 * in which the modes are driven. For m ports that saves a factor of m to m³ in work. All rows of a
 * frequency must have the same weight.
 */
final class ModalResponses implements Responses {
  private final int m;
  private final Matrix scalars;
  private final Mixing mixing;

  /** For each mode the index of its first scalar response, and then that of the constant. */
  private final int[] places;

  /** The inner products of the scalar responses. */
  private final Lazy<Matrix> products;

  ModalResponses(
      List<Mode> modes, int m, double[] frequencies, double[] weights, boolean feedthrough) {
    this.m = m;
    Map<Complex, Integer> known = new HashMap<>();
    List<Mode> poles = new ArrayList<>();
    places = new int[modes.size() + 1];
    for (int k = 0; k < modes.size(); k++) {
      Complex pole = modes.get(k).pole();
      if (known.putIfAbsent(pole, places[modes.size()]) == null) {
        poles.add(new Mode(pole, new double[] {1}, new double[1]));
        places[modes.size()] += modes.get(k).states();
      }
      places[k] = requireNonNull(known.get(pole));
    }
    scalars = Mode.responses(poles, 1, frequencies, weights, true);
    mixing = new Mixing(modes, places, m, feedthrough ? m : 0);
    products = new Lazy<>(() -> scalars.transposeTimes(scalars));
  }

  private ModalResponses(
      int m, Matrix scalars, Lazy<Matrix> products, int[] places, Mixing mixing) {
    this.products = products;
    this.places = places;
    this.m = m;
    this.scalars = scalars;
    this.mixing = mixing;
  }

  /** For modes with the same poles and other directions. */
  ModalResponses turned(List<Mode> modes, boolean feedthrough) {
    return new ModalResponses(
        m, scalars, products, places, new Mixing(modes, places, m, feedthrough ? m : 0));
  }

  /** The derivatives of the modes' responses by their poles, at the target's frequencies. */
  static ModalResponses slopes(List<Mode> modes, WeightedResponse target) {
    int[] places = Mode.places(modes);
    int rows = 2 * target.size;
    Matrix scalars =
        Matrix.build(
            rows,
            places[modes.size()],
            out -> {
              for (int k = 0; k < modes.size(); k++) {
                modes.get(k).slope(target.frequencies, target.weights, out, places[k] * rows);
              }
            });
    return new ModalResponses(
        target.m,
        scalars,
        new Lazy<>(() -> scalars.transposeTimes(scalars)),
        places,
        new Mixing(modes, places, target.m, 0));
  }

  @Override
  public Matrix times(Matrix solution) {
    return WeightedResponse.byOutputs(scalars.times(mixing.spread(solution, scalars.columns())), m);
  }

  @Override
  public Matrix transposeTimes(Matrix values) {
    return mixing.gather(scalars.transposeTimes(WeightedResponse.byEntries(values)));
  }

  @Override
  public Matrix gram(double[] weights) {
    double[] own = Vectors.of(scalars.rows(), row -> weights[row / 2 * 2 * m]);
    boolean even = Arrays.stream(own).allMatch(weight -> weight == 1);
    return mixing.products(even ? products.get() : new Dense(scalars).gram(own), mixing);
  }

  /** XᵀY, for these responses X and others Y at the same frequencies. */
  Matrix products(ModalResponses others) {
    return mixing.products(scalars.transposeTimes(others.scalars), others.mixing);
  }
}
