package org.phdmd.experiments.internal.cli;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.frequency.Parameter;
import org.phdmd.core.io.FrequencyLayout;
import org.phdmd.experiments.internal.config.FrequencyKeys;
import picocli.CommandLine.Option;

/** The flags that say where a table or a file of arrays has a frequency response. */
final class FrequencyFlags {
  @Option(
      names = "--frequency",
      paramLabel = "COL",
      description =
          "The frequencies of an impedance or admittance. Touchstone files, and usual names such as"
              + " freq, Zreal and Zimag, need none of these flags.")
  @Nullable String frequency;

  @Option(
      names = "--frequency-unit",
      paramLabel = "UNIT",
      description = "Hz, rad/s, kHz, ... where the file does not say (default: Hz).")
  @Nullable String unit;

  @Option(
      names = "--real",
      paramLabel = "COLS",
      description = "Its real part; for m ports, m x m columns, row by row.")
  @Nullable List<String> real;

  @Option(
      names = "--imaginary",
      paramLabel = "COLS",
      description = "Its imaginary part. A column such as -Im(Z) has the opposite sign.")
  @Nullable List<String> imaginary;

  @Option(names = "--magnitude", paramLabel = "COLS", description = "Or its magnitude.")
  @Nullable List<String> magnitude;

  @Option(names = "--phase", paramLabel = "COLS", description = "And its phase.")
  @Nullable List<String> phase;

  @Option(
      names = "--response",
      paramLabel = "ARRAY",
      description = "Or a complex array (default: the only one).")
  @Nullable String response;

  @Option(
      names = "--magnitude-unit",
      paramLabel = "linear|db",
      description = "Where the file does not say.")
  FrequencyKeys.@Nullable MagnitudeUnit magnitudeUnit;

  @Option(
      names = "--phase-unit",
      paramLabel = "deg|rad",
      description = "Where the file does not say (default: deg).")
  FrequencyKeys.@Nullable PhaseUnit phaseUnit;

  @Option(
      names = "--reference",
      paramLabel = "OHMS",
      split = ",",
      description =
          "The values are scattering parameters for this resistance, or for one at each port.")
  @Nullable List<Double> reference;

  @Option(
      names = "--parameter",
      paramLabel = "impedance|admittance|scattering",
      description = "What the values are (default: by their names and unit).")
  @Nullable Parameter parameter;

  @Option(
      names = "--conjugate",
      description = "Reverse the sign of the imaginary parts or the phases.")
  @Nullable Boolean conjugate;

  @Option(
      names = "--unmeasured",
      paramLabel = "symmetric|zero",
      description = "What S12 and S22 are, where a one-path analyser left them at zero.")
  FrequencyLayout.@Nullable Unmeasured unmeasured;

  FrequencyKeys keys() {
    return new FrequencyKeys(
        frequency,
        unit,
        real,
        imaginary,
        magnitude,
        phase,
        response,
        magnitudeUnit,
        phaseUnit,
        reference,
        parameter,
        conjugate,
        unmeasured);
  }
}
