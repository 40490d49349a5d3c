package org.phdmd.experiments.internal.cli;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.checks.Require;
import org.phdmd.core.frequency.FrequencyBand;
import org.phdmd.core.options.OptionTree;
import org.phdmd.core.system.Model;
import org.phdmd.core.text.Words;
import org.phdmd.experiments.internal.config.BandKey;
import org.phdmd.experiments.internal.yaml.OptionKey;
import org.phdmd.solvers.transform.Approximation;
import org.phdmd.solvers.transform.DcGain;
import org.phdmd.solvers.transform.Reduction;
import org.phdmd.solvers.transform.ReductionMethod;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code phdmd reduce}. */
@Command(
    description = "Reduce a stable model to fewer states.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "",
      "Examples:",
      "  phdmd reduce fitted/model.mat --order 10 --out small.mat",
      "  phdmd reduce large.mat --tolerance 1e-3 --method prbt --out small.mat",
      "  phdmd reduce membrane.mat --band 0,200 --tolerance 1e-3 --out small.mat"
    })
final class ReduceCommand extends DerivingCommand {

  @Parameters(paramLabel = "MODEL", description = "A MAT or NPZ model file.")
  Path file = Path.of("");

  @Option(names = "--order", paramLabel = "R", description = "The number of states.")
  @Nullable Integer order;

  @Option(
      names = "--tolerance",
      paramLabel = "ERROR",
      description =
          "In place of the order: the relative error that is allowed, in the H2 norm or in the"
              + " band.")
  @Nullable Double tolerance;

  @Option(
      names = "--method",
      paramLabel = "NAME",
      description =
          "optimal (default), the best passive model in H2; prbt, ph-irka or spectral-factor, which"
              + " keep passivity; bt or irka, which need not.")
  String method = "optimal";

  @Option(
      names = "--band",
      paramLabel = "FROM,TO",
      description =
          "In Hz: only these frequencies count (default: those that the model was fitted to, or"
              + " else all, which is 0,inf).")
  @Nullable String band;

  @Option(names = "--keep-dc", description = "Keep the response at 0 Hz exactly.")
  boolean keepDc;

  @Override
  public Integer call() {
    Require.that((order == null) != (tolerance == null), "give either --order or --tolerance");
    List<String> names = OptionKey.choices(ReductionMethod.class);
    ReductionMethod chosen =
        Stream.of(ReductionMethod.values())
            .filter(each -> OptionTree.nameOf(each).equalsIgnoreCase(method))
            .findFirst()
            .orElseThrow(
                () ->
                    new InvalidInputException(
                        "unknown method " + Words.quote(method) + Words.suggest(method, names)));
    Model model = read(file);
    Reduction limited = limited(Reduction.of(model));
    Reduction reduction = keepDc ? limited.keepingDc() : limited;
    Approximation result =
        about(
            file,
            () ->
                order != null
                    ? reduction.to(order, chosen)
                    : reduction.within(requireNonNull(tolerance), chosen));
    return finish(
        result,
        Map.of("method", OptionTree.nameOf(chosen)),
        keepDc || result.band().isPresent()
            ? List.of()
            : DcGain.note(model, result).stream().toList());
  }

  private Reduction limited(Reduction reduction) {
    if (band == null) {
      return reduction;
    }
    FrequencyBand ends = BandKey.parse(BandKey.items(band));
    return reduction.inBand(ends.from(), ends.to());
  }
}
