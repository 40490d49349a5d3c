package org.phdmd.reports.internal.figure;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.phdmd.core.curves.CaseCurves;
import org.phdmd.core.curves.Curve;
import org.phdmd.core.curves.DataCurves;
import org.phdmd.core.curves.FrequencyCurves;
import org.phdmd.core.curves.ModelCurves;
import org.phdmd.core.curves.ResponseCurves;
import org.phdmd.core.data.Channel;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.LtiSystem;

class CaseFiguresTest {
  private static final double[] TIMES = {0, 1, 2};

  private static Curve curve(double... values) {
    return new Curve(TIMES, values);
  }

  private static DataCurves.Signals signals(String name, String unit, Curve values) {
    return new DataCurves.Signals(
        1, List.of(name), List.of(new Channel(name, unit)), List.of(values));
  }

  /** One model of two states, on measured data, with a residual that runs away. */
  private static Map<String, Figure> figures() {
    return figures(new ModelCurves.Residual(curve(0, 1, -497), curve(0.5, 0.2, 0), 0.3));
  }

  private static Map<String, Figure> figures(ModelCurves.Residual residual) {
    DataCurves.Signals none = new DataCurves.Signals(0, List.of(), List.of(), List.of());
    ModelCurves.Run run =
        new ModelCurves.Run(
            List.of(curve(0, 1, 500)),
            List.of(),
            List.of(),
            curve(0, 1, 497),
            List.of(residual),
            null);
    Curve gain = new Curve(new double[] {1, 10}, new double[] {2, 0.2});
    List<Complex> poles = List.of(new Complex(-1, 2), new Complex(-1, -2));
    ModelCurves model =
        new ModelCurves(
            "fit",
            0,
            2,
            true,
            () -> poles,
            Map.of("training", run),
            new FrequencyCurves(poles, false, 1, gain, null, List.of(), List.of()),
            new ModelCurves.History(curve(1, 0.1, 0.01), curve(1, 0.2, 0.02)),
            null,
            new ModelCurves.Orders(
                curve(0.5, 0.01, 0.009),
                new Curve(new double[] {2}, new double[] {0.02}),
                new Curve(new double[0], new double[0])));
    DataCurves data =
        new DataCurves(
            "training",
            true,
            1,
            false,
            signals("force", "N", curve(1, 1, -1)),
            signals("speed", "m/s", curve(0, 2, 3)),
            none,
            none);
    return CaseFigures.of(
            new CaseCurves(List.of(data), List.of(model), null, 3, "m/s per N", null, 100, null))
        .stream()
        .collect(Collectors.toMap(Figure::id, figure -> figure));
  }

  @Test
  void eachCurveIsInSomeFigure() {
    assertThat(
            figures().values().stream().flatMap(figure -> figure.series().stream()).map(Series::y))
        .contains(
            new double[] {0, 2, 3},
            new double[] {0, 1, 500},
            new double[] {1, 1, -1},
            new double[] {2, 0.2},
            new double[] {1, 0.1, 0.01});
  }

  @Test
  void aResidualThatRunsAwayDoesNotSetTheScale() {
    Axis axis = figures().get("training-residual-1").y();
    assertThat(axis.min()).isEqualTo(-6);
    assertThat(axis.label()).contains("m/s");
  }

  @Test
  void theCorrelationHasTheBandOfWhiteNoise() {
    assertThat(figures().get("training-correlation-1").series().get(1).high()).containsOnly(0.3);
  }

  @Test
  void aNoiseModelIsDrawnBesideTheResidualAndNamedInTheCorrelations() {
    assertThat(figures()).doesNotContainKeys("training-spectrum-1", "training-input-correlation-1");
    Map<String, Figure> figures =
        figures(
            new ModelCurves.Residual(
                curve(0, 1, 2),
                curve(0.5, 0.2, 0),
                0.3,
                true,
                new ModelCurves.PowerDensity(curve(1, 5, 1), curve(1, 1e12, 1), true),
                List.of(new ModelCurves.InputCorrelation(0, curve(0, 0.1, 0), 0.2))));
    Figure spectrum = figures.get("training-spectrum-1");
    assertThat(spectrum.series())
        .extracting(Series::name)
        .containsExactly("residual", "noise model");
    assertThat(spectrum.y().label()).isEqualTo("power density [(m/s)²/Hz]");
    assertThat(Pgfplots.tex(spectrum)).contains("(m/s)$^2$/Hz");
    assertThat(spectrum.y().max()).as("a pole on the unit circle sets no scale").isEqualTo(500);
    assertThat(figures.get("training-correlation-1").title()).contains("prediction error");
    List<Series> withInputs = figures.get("training-input-correlation-1").series();
    assertThat(withInputs.get(0).name()).isEqualTo("with force");
    assertThat(withInputs.get(1).high()).containsOnly(0.2);
  }

  @Test
  void theChosenOrderIsMarkedAcrossAllErrors() {
    List<Series> series = figures().get("error-by-order").series();
    assertThat(series)
        .extracting(Series::name)
        .containsExactly("free", "passive", "the model's order, 2");
    assertThat(series.get(2).y()).containsExactly(0.009, 0.5);
  }

  @Test
  void aFrequencyResponseIsDrawnBesideItsModel() {
    LtiSystem lag =
        LtiSystem.of(
            Matrix.ofColumn(-1), Matrix.ofColumn(1), Matrix.ofColumn(1), Matrix.ofColumn(0));
    FrequencyData data = FrequencyData.sampling(lag, 0.75, 1, 2);
    Curve margin = new Curve(data.frequencies(), data.real().row(0));
    Curve errors = new Curve(data.frequencies(), new double[] {0.1, 0.2, 0.3});
    List<Figure> figures =
        ResponseFigures.of(
            new CaseCurves(
                List.of(),
                List.of(),
                null,
                2,
                "",
                null,
                100,
                new ResponseCurves(
                    data,
                    margin,
                    List.of(new ResponseCurves.Fitted("fit", 0, data, data, errors, margin)))));
    // |1/(1 + 0.75i)| is 0.8.
    assertThat(figures.stream().flatMap(figure -> figure.series().stream()).map(Series::y))
        .anyMatch(values -> Math.abs(values[0] - 0.8) < 1e-12)
        .contains(errors.y());
  }
}
