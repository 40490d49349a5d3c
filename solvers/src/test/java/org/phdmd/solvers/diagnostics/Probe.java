package org.phdmd.solvers.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.results.Scores;
import org.phdmd.solvers.Fit;
import org.phdmd.solvers.transform.Approximation;
import org.phdmd.solvers.transform.Coupling;
import org.phdmd.solvers.workflow.Identification;

/** A diagnostic code, with an input that raises it and one near that input that does not. */
record Probe(String code, Supplier<Object> raising, Supplier<Object> quiet) {
  /** The two inputs differ in one value. */
  static <T> Probe of(String code, Function<T, Object> run, T raising, T quiet) {
    return new Probe(code, () -> run.apply(raising), () -> run.apply(quiet));
  }

  void check() {
    assertThat(codes(raising)).contains(code);
    assertThat(codesOf(quiet.get())).doesNotContain(code);
  }

  private static List<String> codes(Supplier<Object> run) {
    try {
      return codesOf(run.get());
    } catch (InvalidInputException refusal) {
      return List.of(refusal.diagnostic().code());
    }
  }

  private static List<String> codesOf(Object result) {
    List<Diagnostic> all = List.of();
    if (result instanceof Identification own) {
      all = own.diagnostics();
    } else if (result instanceof Fit own) {
      all = own.diagnostics();
    } else if (result instanceof Scores own) {
      all = own.diagnostics();
    } else if (result instanceof Approximation own) {
      all = own.diagnostics();
    } else if (result instanceof Coupling own) {
      all = own.diagnostics();
    } else if (result instanceof Optional<?> own) {
      all = own.map(Diagnostic.class::cast).stream().toList();
    }
    return all.stream().map(Diagnostic::code).toList();
  }

  @Override
  public String toString() {
    return code;
  }
}
