package org.phdmd.core.formula;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import net.objecthunter.exp4j.tokenizer.FunctionToken;
import net.objecthunter.exp4j.tokenizer.NumberToken;
import net.objecthunter.exp4j.tokenizer.OperatorToken;
import net.objecthunter.exp4j.tokenizer.Token;
import net.objecthunter.exp4j.tokenizer.VariableToken;
import org.phdmd.core.numeric.Vectors;

/**
 * A part of a formula, as a tree.
 *
 * @param name the operator, function or variable; empty for a number
 * @param rule the value from those of the operands
 */
record Term(String name, ToDoubleFunction<double[]> rule, List<Term> operands) {
  static final Map<String, Double> CONSTANTS =
      Map.of("pi", Math.PI, "π", Math.PI, "e", Math.E, "φ", (1 + Math.sqrt(5)) / 2);

  /** The functions that jump where their argument is zero. */
  static final Set<String> SWITCHES = Set.of("step", "sign", "signum");

  /** The functions that jump where their argument is whole. */
  static final Set<String> STAIRS = Set.of("floor", "ceil");

  /** The functions that jump at multiples of their second argument, or of its half. */
  static final Set<String> PERIODIC = Set.of("square", "sawtooth", "binary", "%");

  /** How far a computed time may be from the intended one, relative to it. */
  private static final double TIME_ROUNDING = 4 * Vectors.EPSILON;

  /** From tokens in postfix order; empty if an operand is missing or left over. */
  static Optional<Term> of(Token[] tokens) {
    List<Term> stack = new ArrayList<>();
    for (Token token : tokens) {
      int count =
          token instanceof FunctionToken call
              ? call.getFunction().getNumArguments()
              : token instanceof OperatorToken sign ? sign.getOperator().getNumOperands() : 0;
      if (count > stack.size()) {
        return Optional.empty();
      }
      List<Term> top = stack.subList(stack.size() - count, stack.size());
      Term term = of(token, List.copyOf(top));
      top.clear();
      stack.add(term);
    }
    return stack.size() == 1 ? Optional.of(stack.get(0)) : Optional.empty();
  }

  private static Term of(Token token, List<Term> operands) {
    if (token instanceof FunctionToken call) {
      return new Term(call.getFunction().getName(), call.getFunction()::apply, operands);
    }
    if (token instanceof OperatorToken sign) {
      return new Term(sign.getOperator().getSymbol(), sign.getOperator()::apply, operands);
    }
    if (token instanceof VariableToken variable) {
      return new Term(
          variable.getName(), none -> requireNonNull(CONSTANTS.get(variable.getName())), operands);
    }
    return new Term("", none -> ((NumberToken) token).getValue(), operands);
  }

  /** NaN after a division by zero. */
  double at(double time) {
    if (operands.isEmpty() && name.equals("t")) {
      return time;
    }
    double[] values = new double[operands.size()];
    for (int k = 0; k < values.length; k++) {
      values[k] = operands.get(k).at(time);
    }
    if (SWITCHES.contains(name) || STAIRS.contains(name)) {
      // 3·0.3 is just below 0.9, and yet step(t − 0.9) is meant to be on there.
      double jump = STAIRS.contains(name) ? Math.rint(values[0]) : 0;
      double before = operands.get(0).atWithoutRounding(time * (1 - TIME_ROUNDING)) - jump;
      double after = operands.get(0).atWithoutRounding(time * (1 + TIME_ROUNDING)) - jump;
      boolean slight =
          Math.abs(values[0] - jump) <= Math.abs(after - before) && !operands.get(0).jumps();
      values[0] = before * after <= 0 && slight ? jump : values[0];
    }
    return apply(values);
  }

  /** With the value of each name. */
  double at(ToDoubleFunction<String> names) {
    return operands.isEmpty() && !name.isEmpty()
        ? names.applyAsDouble(name)
        : apply(Vectors.of(operands.size(), k -> operands.get(k).at(names)));
  }

  private double atWithoutRounding(double time) {
    return operands.isEmpty()
        ? at(time)
        : apply(Vectors.of(operands.size(), k -> operands.get(k).atWithoutRounding(time)));
  }

  private double apply(double[] values) {
    try {
      return rule.applyAsDouble(values);
    } catch (ArithmeticException divisionByZero) {
      return Double.NaN;
    }
  }

  private boolean jumps() {
    return SWITCHES.contains(name)
        || STAIRS.contains(name)
        || PERIODIC.contains(name)
        || operands.stream().anyMatch(Term::jumps);
  }

  boolean varies() {
    return name.equals("t") || operands.stream().anyMatch(Term::varies);
  }
}
