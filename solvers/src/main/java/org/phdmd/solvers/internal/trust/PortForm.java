package org.phdmd.solvers.internal.trust;

import java.util.Optional;
import java.util.function.Predicate;
import org.hipparchus.complex.Complex;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.Setting;
import org.phdmd.core.options.OptionTree;
import org.phdmd.core.system.OutputForm;

/**
 * Finds whether an output that is no port would be one with another sign, or as an integral or a
 * derivative.
 */
public final class PortForm {
  private PortForm() {}

  /**
   * The words for such a cause; empty if there is none.
   *
   * @param taken the form that the outputs were taken to have
   * @param passiveTimes whether the response is passive if its phase is turned by a factor
   */
  public static Optional<Diagnostic> cause(OutputForm taken, Predicate<Complex> passiveTimes) {
    if (passiveTimes.test(Complex.MINUS_ONE)) {
      return Optional.of(
          Diagnostic.remark("", "It would be passive with the sign of the outputs reversed"));
    }
    for (OutputForm form : OutputForm.values()) {
      // Each step from the derivative to the integral turns the phase by a quarter.
      if (form != taken && passiveTimes.test(Complex.I.pow(quarters(form) - quarters(taken)))) {
        String words =
            switch (form) {
              case DIRECT -> "the port's output itself";
              case INTEGRAL -> "the integral of the port's output, as a position is";
              case DERIVATIVE -> "the derivative of the port's output, as an acceleration is";
            };
        return Optional.of(
            Diagnostic.remark(
                "",
                "Its phase would suit a port if the column were " + words + "; if it is, give ",
                Setting.of("output-form", OptionTree.nameOf(form))));
      }
    }
    return Optional.empty();
  }

  private static int quarters(OutputForm form) {
    return switch (form) {
      case DERIVATIVE -> -1;
      case DIRECT -> 0;
      case INTEGRAL -> 1;
    };
  }
}
