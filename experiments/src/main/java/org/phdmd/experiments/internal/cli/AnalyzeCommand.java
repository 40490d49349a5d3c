package org.phdmd.experiments.internal.cli;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.analysis.Norm;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.io.ModelFiles;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Svd;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.PortHamiltonianForm;
import org.phdmd.core.text.Json;
import org.phdmd.core.text.Words;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code phdmd analyze}. */
@Command(
    description = "Show a model's norms, poles, stability and passivity.",
    sortOptions = false,
    footer = {"", "Example:", "  phdmd analyze fitted/model.mat --against true.mat --json"})
final class AnalyzeCommand extends Subcommand {
  private static final int LISTED_POLES = 20;

  @Parameters(paramLabel = "MODEL", description = "A MAT or NPZ model file.")
  Path file = Path.of("");

  @Option(
      names = "--against",
      paramLabel = "MODEL",
      description = "The true model, for relative errors.")
  @Nullable Path truth;

  @Option(names = "--json", description = "Print JSON, with all poles.")
  boolean json;

  @Option(
      names = "--dense",
      description =
          "Also find the poles and norms of a sparse descriptor system of over 3,000 states, which"
              + " takes minutes.")
  boolean dense;

  @Override
  public Integer call() {
    Model model = ModelFiles.read(file);
    LtiSystem system = model.system();
    LtiSystem other = truth == null ? null : ModelFiles.read(truth).system();
    if (!dense
        && other == null
        && system.isLargeAndSparse()
        && DerivingCommand.about(file, () -> system.decoupling().index()) > 0) {
      return sparse(system);
    }
    Analysis analysis = analyse(file, system);
    Map<String, @Nullable Object> facts = new LinkedHashMap<>();
    Set<String> notes = new LinkedHashSet<>();
    facts.put("order", system.order());
    facts.put("index", analysis.index());
    facts.put("finite_order", analysis.finiteOrder());
    facts.put("inputs", system.inputCount());
    facts.put("outputs", system.outputCount());
    facts.put("dt", system.isDiscrete() ? system.step() : null);
    facts.put("stable", analysis.isStable());
    facts.put("unstable_poles", analysis.unstablePoles());
    facts.put("passive", analysis.passivity().verdict().orElse(null));
    if (analysis.passivity().verdict().isEmpty()) {
      notes.add(analysis.passivity().reason());
    }
    analysis.stabilityWarning().ifPresent(notes::add);
    if (model.delay() > 0) {
      notes.add(
          "this is without the model's delay of "
              + Words.number(model.delay())
              + " s, with which it would not be passive");
    }
    if (system.inputCount() != system.outputCount()) {
      notes.add("only a system with as many outputs as inputs can be passive");
    }
    BiConsumer<String, Optional<Norm>> put =
        (key, norm) -> {
          facts.put(key, norm.map(Norm::value).orElse(null));
          norm.filter(value -> !value.reason().isEmpty())
              .ifPresent(
                  value ->
                      notes.add(
                          (analysis.h2().reason().isEmpty()
                                  ? "hinf is infinite: "
                                  : "the norms are infinite: ")
                              + value.reason()));
          if (norm.isEmpty()) {
            notes.add(
                "there is no relative error, since the true model's norm is zero or infinite");
          }
        };
    put.accept("h2", Optional.of(analysis.h2()));
    put.accept("hinf", Optional.of(analysis.hinf()));
    facts.put(
        "hinf_frequency",
        analysis.hinf().frequency().isPresent() ? analysis.hinf().frequency().getAsDouble() : null);
    boolean improper = analysis.improper().maxAbs() > 0;
    if (improper || json) {
      facts.put("proper_hinf", analysis.properHinf().value());
    }
    putPolynomial(analysis, facts);
    if (other != null) {
      Analysis reference = analyse(requireNonNull(truth), other);
      put.accept("h2_error", analysis.h2Error(reference));
      put.accept("hinf_error", analysis.hinfError(reference));
      analysis.comparisonWarning(reference).ifPresent(notes::add);
      facts.put("feedthrough_error", analysis.feedthroughError(reference));
      if (json || improper || reference.improper().maxAbs() > 0) {
        facts.put("improper_error", analysis.improperError(reference));
      }
    }
    List<Complex> poles = analysis.poles();
    int hidden = analysis.finiteOrder() - poles.size();
    if (hidden > 0) {
      notes.add(
          Words.count(hidden, "pole")
              + " that no input reaches or no output sees "
              + (hidden == 1 ? "is" : "are")
              + " left out");
    }
    if (json) {
      facts.put(
          "poles",
          poles.stream().map(pole -> List.of(pole.getReal(), pole.getImaginary())).toList());
      facts.put("notes", List.copyOf(notes));
      out().print(Json.pretty(facts));
    } else {
      facts.putIfAbsent("passive", "undecided");
      printFacts(out(), facts, 10);
      printPoles(poles);
      warn(List.copyOf(notes));
    }
    return 0;
  }

  /** What needs no n×n matrix. */
  private int sparse(LtiSystem system) {
    Analysis analysis = Analysis.of(system);
    OptionalInt finite = system.decoupling().finiteOrder();
    Boolean byStructure = system instanceof PortHamiltonianForm ? Boolean.TRUE : null;
    Map<String, @Nullable Object> facts = new LinkedHashMap<>();
    facts.put("order", system.order());
    facts.put("index", analysis.index());
    facts.put("finite_order", finite.isPresent() ? finite.getAsInt() : null);
    facts.put("inputs", system.inputCount());
    facts.put("outputs", system.outputCount());
    facts.put("dt", system.isDiscrete() ? system.step() : null);
    facts.put("stable", byStructure);
    facts.put("unstable_poles", byStructure == null ? null : 0);
    facts.put("passive", byStructure);
    List.of("h2", "hinf", "hinf_frequency", "proper_hinf", "poles")
        .forEach(key -> facts.put(key, null));
    putPolynomial(analysis, facts);
    List<String> notes =
        List.of(
            "the model is large and sparse, so its poles and norms are left out"
                + (byStructure == null ? ", and with them its stability and passivity" : "")
                + "; --dense finds them, in minutes");
    if (json) {
      facts.put("notes", notes);
      out().print(Json.pretty(facts));
    } else {
      printFacts(out(), facts, 10);
      warn(notes);
    }
    return 0;
  }

  /**
   * D and the term in s. People get their norms, and see the index only if there are algebraic
   * equations.
   */
  private void putPolynomial(Analysis analysis, Map<String, @Nullable Object> facts) {
    facts.put("feedthrough", Svd.of(analysis.feedthrough()).norm());
    if (json) {
      facts.put("feedthrough_matrix", rows(analysis.feedthrough()));
      facts.put("improper", rows(analysis.improper()));
    } else if (analysis.improper().maxAbs() > 0) {
      facts.put("improper", Svd.of(analysis.improper()).norm());
    } else if (analysis.index() == 0) {
      facts.keySet().removeAll(List.of("index", "finite_order"));
    }
  }

  private static List<List<Double>> rows(Matrix matrix) {
    return IntStream.range(0, matrix.rows())
        .mapToObj(i -> Arrays.stream(matrix.row(i)).map(value -> value + 0.0).boxed().toList())
        .toList();
  }

  private static Analysis analyse(Path file, LtiSystem system) {
    try {
      Memory.require(Memory.forOrder(system.order()), "the analysis of order " + system.order());
      Analysis analysis = Analysis.of(system);
      analysis.poles();
      return analysis;
    } catch (InvalidInputException e) {
      throw e.at(file);
    }
  }

  private void printPoles(List<Complex> poles) {
    List<Complex> upper = poles.stream().filter(pole -> pole.getImaginary() >= 0).toList();
    out()
        .println(
            "poles, least stable first"
                + (upper.size() > LISTED_POLES ? " (--json lists all " + poles.size() + ")" : ""));
    upper.stream()
        .limit(LISTED_POLES)
        .forEach(
            pole ->
                out()
                    .println(
                        "  "
                            + Words.number(pole.getReal(), 8)
                            + (pole.getImaginary() > 0
                                ? " +/- " + Words.number(pole.getImaginary(), 8) + "i"
                                : "")));
  }
}
