package org.phdmd.models.signals;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import net.objecthunter.exp4j.function.Function;
import net.objecthunter.exp4j.function.Functions;
import net.objecthunter.exp4j.shuntingyard.ShuntingYard;
import net.objecthunter.exp4j.tokenizer.Token;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.text.Words;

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
  private static final Map<String, Function> FUNCTIONS =
      Stream.of(
              function("sawtooth", 2, x -> 2 * phase(x[0], x[1]) - 1),
              function("square", 2, x -> 1 - 2 * Math.floor(2 * phase(x[0], x[1]) + AT_JUMP)),
              function("step", 1, x -> Math.min(1, Math.signum(x[0]) + 1)),
              function("sign", 1, x -> Math.signum(x[0])),
              function("ln", 1, x -> Math.log(x[0])),
              function("min", 2, x -> Math.min(x[0], x[1])),
              function("max", 2, x -> Math.max(x[0], x[1])))
          .collect(Collectors.toMap(Function::getName, function -> function));

  /** A number, or a name with the bracket that may follow it. */
  private static final Pattern WORD =
      Pattern.compile("[\\d.]+(?:[eE][+-]?\\d+)?|([\\p{L}_][\\p{L}\\d_]*)(\\s*[(\\[{])?");

  /** It bounds the depth of the tree, which is walked by recursion. */
  private static final int MOST_TOKENS = 4000;

  private final String text;
  private final Term term;
  private final Breakpoints breakpoints;

  Formula(String text) {
    this.text = text;
    // exp4j takes some unbalanced brackets, and a comma outside a function, without complaint.
    int depth = 0;
    for (int i = 0; i < text.length() && depth >= 0; i++) {
      depth += Words.nesting(text.charAt(i));
      if (depth == 0 && text.charAt(i) == ',') {
        throw malformed("a comma stands outside a function; write decimals with a point");
      }
    }
    if (depth != 0) {
      throw malformed("its brackets do not match");
    }
    WORD.matcher(text).results().filter(word -> word.group(1) != null).forEach(this::requireKnown);
    Set<String> variables = new HashSet<>(Term.CONSTANTS.keySet());
    variables.add("t");
    Token[] tokens;
    try {
      tokens =
          ShuntingYard.convertToRPN(text.replace("**", "^"), FUNCTIONS, Map.of(), variables, false);
    } catch (RuntimeException e) {
      throw malformed(Objects.requireNonNullElse(e.getMessage(), "an operand is missing"));
    }
    if (tokens.length > MOST_TOKENS) {
      throw malformed(
          "it has more than the limit of " + MOST_TOKENS + " numbers, names and operators");
    }
    term =
        Term.of(tokens)
            .orElseThrow(
                () ->
                    malformed(
                        "an operator, operand or argument is missing or left over; write products"
                            + " with *"));
    breakpoints = new Breakpoints(term);
  }

  /** exp4j would read sin^2(t) as sin(2^t), and sint as sin(t). */
  private void requireKnown(MatchResult word) {
    String name = word.group(1);
    if (name.equals("t") || Term.CONSTANTS.containsKey(name)) {
      if (word.group(2) != null) {
        throw malformed(Words.quote(name) + " is no function; write products with *");
      }
      return;
    }
    Function function = FUNCTIONS.getOrDefault(name, Functions.getBuiltinFunction(name));
    if (function == null) {
      throw malformed(Words.quote(name) + " is unknown" + Words.suggest(name, NAMES));
    }
    if (word.group(2) == null) {
      throw malformed(
          name
              + " needs its argument in brackets right after it, as in "
              + name
              + "(t) or "
              + name
              + "(t)^2");
    }
    int arguments = 1;
    for (int i = word.end(), depth = 1; i < text.length() && depth > 0; i++) {
      depth += Words.nesting(text.charAt(i));
      arguments += depth == 1 && text.charAt(i) == ',' ? 1 : 0;
    }
    if (arguments != function.getNumArguments()) {
      throw malformed(
          name
              + " takes "
              + Words.count(function.getNumArguments(), "argument")
              + ", so one is "
              + (arguments < function.getNumArguments() ? "missing" : "left over"));
    }
  }

  DoubleStream breakpoints(double from, double to) {
    return breakpoints.between(from, to);
  }

  private InvalidInputException malformed(String reason) {
    return new InvalidInputException(
        "the formula " + Words.quote(text) + " is malformed: " + reason);
  }

  double at(double time) {
    double value = term.at(time);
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
