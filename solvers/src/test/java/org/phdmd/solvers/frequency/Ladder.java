package org.phdmd.solvers.frequency;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.frequency.Parameter;
import org.phdmd.core.matrix.Matrix;

/**
 * A ladder of resistors, inductors and capacitors with one or two ports, whose response and order
 * are known in closed form. Its arms are in series and in shunt in turn.
 */
record Ladder(List<Arm> arms, int ports) {
  static final double OHMS = 50;

  /**
   * R, L and C, all in series or all in parallel. A value of 0 means that the element is absent.
   *
   * @param shunt whether it goes to the ground, and not along the ladder
   */
  record Arm(boolean shunt, boolean parallel, double r, double l, double c) {
    /** The voltage and the current of one solution, so that neither is ever infinite. */
    Complex[] solution(Complex s) {
      double constant = parallel && r > 0 ? 1 / r : r;
      double rising = parallel ? c : l;
      double falling = parallel ? l : c;
      Complex below = falling > 0 ? s.multiply(falling) : Complex.ONE;
      Complex above = s.multiply(rising).add(constant).multiply(below).add(falling > 0 ? 1 : 0);
      return parallel ? new Complex[] {below, above} : new Complex[] {above, below};
    }

    /** Whether it is an open circuit, or else a short one, at zero or at infinite frequency. */
    boolean is(boolean open, boolean atZero) {
      double own = open == atZero ? c : l;
      return own > 0 && (open != parallel || own == r + l + c);
    }
  }

  /** Its impedances lie within so many decades of 50 Ω at the angular frequency {@code rate}. */
  static Ladder random(Random random, double rate, double decades) {
    int ports = 1 + random.nextInt(2);
    int count = 1 + random.nextInt(3);
    boolean endsInShunt = ports == 1 || random.nextBoolean();
    DoubleSupplier ohms = () -> OHMS * Math.pow(10, decades * (2 * random.nextDouble() - 1));
    List<Arm> arms = new ArrayList<>();
    for (int k = 0; k < count; k++) {
      int elements = k == 0 ? 2 + random.nextInt(6) : 1 + random.nextInt(7);
      arms.add(
          new Arm(
              endsInShunt == ((count - k) % 2 == 1),
              random.nextBoolean(),
              (elements & 1) == 0 ? 0 : ohms.getAsDouble(),
              (elements & 2) == 0 ? 0 : ohms.getAsDouble() / rate,
              (elements & 4) == 0 ? 0 : 1 / ohms.getAsDouble() / rate));
    }
    return new Ladder(arms, ports);
  }

  /**
   * One state for each inductor and capacitor, less one for each node between arms that are all
   * open, and for each loop of arms that are all short, at zero or at infinite frequency.
   */
  int order() {
    int order = arms.stream().mapToInt(arm -> (arm.l > 0 ? 1 : 0) + (arm.c > 0 ? 1 : 0)).sum();
    for (int k = 1; k < arms.size() - ports + 1; k++) {
      List<Arm> around = arms.subList(k - 1, Math.min(k + 2, arms.size()));
      boolean node = arms.get(k).shunt;
      for (boolean atZero : new boolean[] {true, false}) {
        order -= around.stream().allMatch(arm -> arm.is(node, atZero)) ? 1 : 0;
      }
    }
    return order;
  }

  /**
   * By columns, from the chain matrix [a b; c d]/scale. An entry that does not exist is not finite.
   */
  Complex[] at(Parameter kind, double omega) {
    Complex a = Complex.ONE;
    Complex b = Complex.ZERO;
    Complex c = Complex.ZERO;
    Complex d = Complex.ONE;
    Complex scale = Complex.ONE;
    for (Arm arm : arms) {
      Complex[] own = arm.solution(new Complex(0, omega));
      Complex diagonal = own[arm.shunt ? 0 : 1];
      Complex series = arm.shunt ? Complex.ZERO : own[0];
      Complex shunt = arm.shunt ? own[1] : Complex.ZERO;
      Complex nextA = a.multiply(diagonal).add(b.multiply(shunt));
      Complex nextC = c.multiply(diagonal).add(d.multiply(shunt));
      b = a.multiply(series).add(b.multiply(diagonal));
      d = c.multiply(series).add(d.multiply(diagonal));
      a = nextA;
      c = nextC;
      scale = scale.multiply(diagonal);
    }
    Complex mismatch = b.divide(OHMS).subtract(c.multiply(OHMS));
    Complex[] all =
        switch (kind) {
          case IMPEDANCE -> new Complex[] {c, a, scale, scale, d};
          case ADMITTANCE ->
              ports == 1
                  ? new Complex[] {a, c}
                  : new Complex[] {b, d, scale.negate(), scale.negate(), a};
          case SCATTERING ->
              ports == 1
                  ? new Complex[] {a.add(c.multiply(OHMS)), a.subtract(c.multiply(OHMS))}
                  : new Complex[] {
                    a.add(d).add(b.divide(OHMS)).add(c.multiply(OHMS)),
                    mismatch.add(a).subtract(d),
                    scale.multiply(2),
                    scale.multiply(2),
                    mismatch.add(d).subtract(a)
                  };
        };
    return Stream.of(all)
        .skip(1)
        .limit(ports * ports)
        .map(entry -> entry.divide(all[0]))
        .toArray(Complex[]::new);
  }

  /** At those of the angular frequencies at which it exists, rounded as a file would have it. */
  Optional<FrequencyData> response(Parameter kind, int digits, double... frequencies) {
    double[] kept =
        Arrays.stream(frequencies)
            .filter(omega -> Stream.of(at(kind, omega)).allMatch(Complex::isFinite))
            .toArray();
    Function<ToDoubleFunction<Complex>, Matrix> part =
        which ->
            Matrix.of(
                ports * ports,
                kept.length,
                (entry, k) ->
                    new BigDecimal(
                            which.applyAsDouble(at(kind, kept[k])[entry]), new MathContext(digits))
                        .doubleValue());
    return Optional.of(kept)
        .filter(some -> some.length > 0)
        .map(
            some ->
                FrequencyData.of(
                        some, part.apply(Complex::getReal), part.apply(Complex::getImaginary))
                    .as(kind, OHMS));
  }
}
