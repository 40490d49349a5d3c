package org.phdmd.core.formula;

import static java.util.Objects.requireNonNull;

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

/** A formula in t, and perhaps in further variables. */
public final class Formula {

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
          "square",
          "binary",
          "multisine",
          "chirp");
  private static final Map<String, Function> FUNCTIONS =
      Stream.of(
              function("sawtooth", 2, x -> Waveforms.sawtooth(x[0], x[1])),
              function("square", 2, x -> Waveforms.square(x[0], x[1])),
              function("binary", 3, x -> Waveforms.binary(x[0], x[1], x[2])),
              function("multisine", 5, x -> Waveforms.multisine(x[0], x[1], x[2], x[3], x[4])),
              function("chirp", 4, x -> Waveforms.chirp(x[0], x[1], x[2], x[3])),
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
  private final List<String> variables;
  private final Term term;
  private final Breakpoints breakpoints;

  /** In t alone. */
  public Formula(String text) {
    this(text, List.of());
  }

  /** Every name but t and pi that is not called as a function is a variable. */
  public static Formula withVariables(String text) {
    return new Formula(
        text,
        WORD.matcher(text)
            .results()
            .filter(word -> word.group(1) != null && word.group(2) == null)
            .map(word -> word.group(1))
            .filter(name -> !name.matches("t|pi|π"))
            .distinct()
            .toList());
  }

  private Formula(String text, List<String> variables) {
    this.text = text;
    this.variables = variables;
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
    Set<String> names = new HashSet<>(Term.CONSTANTS.keySet());
    names.add("t");
    names.addAll(variables);
    Token[] tokens;
    try {
      tokens =
          ShuntingYard.convertToRPN(text.replace("**", "^"), FUNCTIONS, Map.of(), names, false);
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
    if (name.equals("t") || variables.contains(name) || Term.CONSTANTS.containsKey(name)) {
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

  public List<String> variables() {
    return variables;
  }

  /** Whether it does more than name a variable. */
  public boolean computes() {
    return !term.operands().isEmpty() && (!variables.isEmpty() || term.varies());
  }

  public DoubleStream breakpoints(double from, double to) {
    return breakpoints.between(from, to);
  }

  private InvalidInputException malformed(String reason) {
    return new InvalidInputException(
        "the formula " + Words.quote(text) + " is malformed: " + reason);
  }

  public double at(double time) {
    return finite(term.at(time), time);
  }

  /** With a value for each of the {@link #variables}. */
  public double at(double time, double[] values) {
    return finite(
        term.at(
            name ->
                variables.contains(name)
                    ? values[variables.indexOf(name)]
                    : name.equals("t") ? time : requireNonNull(Term.CONSTANTS.get(name))),
        time);
  }

  private double finite(double value, double time) {
    if (!Double.isFinite(value)) {
      throw new InvalidInputException(
          "the formula "
              + Words.quote(text)
              + " has no finite value at t = "
              + Words.number(time, 12));
    }
    return value;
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
