package org.phdmd.models.signals;

import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import net.objecthunter.exp4j.Expression;
import net.objecthunter.exp4j.ExpressionBuilder;
import net.objecthunter.exp4j.ValidationResult;
import net.objecthunter.exp4j.function.Function;
import net.objecthunter.exp4j.tokenizer.UnknownFunctionOrVariableException;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.internal.Words;

/** A formula in t. */
final class Formula {
  /** A time this close to a multiple of the period, relative to the period, is at the jump. */
  private static final double AT_JUMP = 1e-12;

  private static final List<String> NAMES =
      List.of(
          "t",
          "pi",
          "e",
          "sin",
          "cos",
          "tan",
          "exp",
          "log",
          "sqrt",
          "abs",
          "tanh",
          "min",
          "max",
          "sign",
          "step",
          "sawtooth",
          "square");
  private static final List<Function> FUNCTIONS =
      List.of(
          function("sawtooth", 2, x -> 2 * phase(x[0], x[1]) - 1),
          function("square", 2, x -> 1 - 2 * Math.floor(2 * phase(x[0], x[1]) + AT_JUMP)),
          function("step", 1, x -> Math.min(1, Math.signum(x[0]) + 1)),
          function("sign", 1, x -> Math.signum(x[0])),
          function("ln", 1, x -> Math.log(x[0])),
          function("min", 2, x -> Math.min(x[0], x[1])),
          function("max", 2, x -> Math.max(x[0], x[1])));

  private final String text;
  private final Expression expression;

  Formula(String text) {
    this.text = text;
    // exp4j takes some unbalanced brackets, and a comma outside a function, without complaint.
    int depth = 0;
    for (int i = 0; i < text.length() && depth >= 0; i++) {
      depth += text.charAt(i) == '(' ? 1 : text.charAt(i) == ')' ? -1 : 0;
      if (depth == 0 && text.charAt(i) == ',') {
        throw malformed("a comma stands outside a function; write decimals with a point");
      }
    }
    if (depth != 0) {
      throw malformed("its brackets do not match");
    }
    ValidationResult check;
    try {
      expression =
          new ExpressionBuilder(text.replace("**", "^"))
              .variable("t")
              .functions(FUNCTIONS)
              .implicitMultiplication(false)
              .build();
      check = expression.validate(false);
    } catch (UnknownFunctionOrVariableException e) {
      Matcher words = Pattern.compile("[\\p{L}_][\\p{L}\\d_]*").matcher(text);
      String name =
          words
              .results()
              .filter(word -> word.end() > e.getPosition())
              .findFirst()
              .map(word -> word.group())
              .orElse(e.getToken());
      throw malformed(Words.quote(name) + " is unknown" + Words.suggest(name, NAMES));
    } catch (RuntimeException e) {
      throw malformed(Objects.requireNonNullElse(e.getMessage(), "an operand is missing"));
    }
    if (!check.isValid()) {
      throw malformed(
          "an operator, operand or argument is missing or left over; write products with *");
    }
  }

  private InvalidInputException malformed(String reason) {
    return new InvalidInputException(
        "the formula " + Words.quote(text) + " is malformed: " + reason);
  }

  synchronized double at(double time) {
    double value;
    try {
      value = expression.setVariable("t", time).evaluate();
    } catch (ArithmeticException divisionByZero) {
      value = Double.NaN;
    } catch (IllegalArgumentException | java.util.EmptyStackException e) {
      throw malformed("an operand or argument is missing or left over");
    }
    if (!Double.isFinite(value)) {
      throw new InvalidInputException(
          "the formula "
              + Words.quote(text)
              + " has no finite value at t = "
              + Words.number(time, 12));
    }
    return value;
  }

  /** The part of a period that has passed, from 0 up to 1; NaN unless the period is positive. */
  private static double phase(double time, double period) {
    double periods = period > 0 ? time / period : Double.NaN;
    return Math.max(0, periods - Math.floor(periods + AT_JUMP * Math.max(1, Math.abs(periods))));
  }

  private static Function function(String name, int arguments, ToDoubleFunction<double[]> body) {
    return new Function(name, arguments) {
      @Override
      public double apply(double... values) {
        return body.applyAsDouble(values);
      }
    };
  }
}
