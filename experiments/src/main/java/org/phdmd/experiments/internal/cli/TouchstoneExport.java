package org.phdmd.experiments.internal.cli;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.regex.Pattern;
import org.hipparchus.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.checks.Require;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.frequency.FrequencyUnit;
import org.phdmd.core.frequency.Scattering;
import org.phdmd.core.io.SpiceFiles;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.text.Words;
import org.phdmd.experiments.internal.config.FrequencyRange;
import picocli.CommandLine.Option;

/** The flags of export that concern a Touchstone file, and the response that they ask for. */
final class TouchstoneExport {
  private static final Pattern ENDING = Pattern.compile("(?i)\\.(s\\d+p|ts)$");

  /** Unasked, the frequencies reach this factor beyond the poles. */
  private static final double BEYOND = 10;

  @Option(
      names = "--frequencies",
      paramLabel = "FROM,TO[,POINTS]",
      split = ",",
      hideParamSyntax = true,
      description =
          "The frequencies of a Touchstone file, in Hz (default: those that the model was fitted"
              + " to, or around its poles).")
  @Nullable List<Double> frequencies;

  @Option(
      names = "--spacing",
      paramLabel = "log|linear",
      description = "The spacing of those frequencies (default: log, unless they start at 0).")
  FrequencyRange.@Nullable Spacing spacing;

  @Option(
      names = "--reference",
      paramLabel = "OHMS",
      split = ",",
      description = "For all ports or for each (default: the model's, or 50).")
  @Nullable List<Double> reference;

  boolean isAskedFor(Path target) {
    return ENDING.matcher(target.toString()).find()
        || frequencies != null
        || spacing != null
        || reference != null;
  }

  FrequencyData sample(Model model, SpiceFiles.Form form) {
    LtiSystem system = model.system();
    int ports = system.inputCount();
    Require.that(
        ports > 0 && ports == system.outputCount(),
        "a Touchstone file needs ports, each an input with an output, but the model has "
            + Words.signals(system.order(), ports, system.outputCount()));
    Require.that(
        model.delay() == 0,
        "the model has a delay of "
            + Words.number(model.delay())
            + " s, which belongs to its logging and not to its ports");
    double[] ohms =
        Scattering.references(
            reference != null
                ? reference.stream().mapToDouble(each -> each).toArray()
                : model.reference().length > 0
                    ? model.reference()
                    : new double[] {Scattering.USUAL_REFERENCE},
            ports);
    return Scattering.sampled(
            system,
            form == SpiceFiles.Form.ADMITTANCE,
            ohms,
            Arrays.stream(grid(model)).distinct().toArray())
        .withUnits(FrequencyUnit.HERTZ, "");
  }

  private double[] grid(Model model) {
    List<Double> given = frequencies;
    if (given != null) {
      Require.that(
          given.size() == 2 || (given.size() == 3 && given.get(2) == given.get(2).intValue()),
          "--frequencies takes the lowest frequency, the highest, and optionally the number of"
              + " points, as in 1e6,1e9,401");
      try {
        return new FrequencyRange(
                given.get(0),
                given.get(1),
                given.size() == 3 ? given.get(2).intValue() : null,
                spacing)
            .in(FrequencyUnit.HERTZ);
      } catch (InvalidInputException e) {
        throw e.at("--frequencies");
      }
    }
    Require.that(spacing == null, "--spacing belongs to --frequencies");
    if (model.frequencies().length > 0) {
      return model.frequencies();
    }
    Require.that(
        !model.system().isLargeAndSparse(),
        "the poles of so large a model are not computed, so there is nothing to choose the"
            + " frequencies by; give --frequencies FROM,TO,POINTS");
    DoubleSummaryStatistics poles =
        Analysis.of(model.system().continuous()).poles().stream()
            .mapToDouble(Complex::norm)
            .filter(size -> size > 0)
            .summaryStatistics();
    Require.that(
        poles.getCount() > 0,
        "the model has no pole to choose the frequencies by; give --frequencies");
    return new FrequencyRange(poles.getMin() / BEYOND, poles.getMax() * BEYOND, null, null)
        .in(FrequencyUnit.RADIANS);
  }
}
