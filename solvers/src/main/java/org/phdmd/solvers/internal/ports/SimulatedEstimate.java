package org.phdmd.solvers.internal.ports;

import java.util.List;
import java.util.stream.IntStream;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.simulation.Simulator;
import org.phdmd.solvers.internal.cascade.Cascade;
import org.phdmd.solvers.internal.noise.Prediction;
import org.phdmd.solvers.internal.selection.Hypothesis;
import org.phdmd.solvers.internal.statistics.Residuals;

/** A model of the ports under white noise, judged by its simulation error. Immutable. */
final class SimulatedEstimate extends PortEstimate {
  private final Lazy<Prediction<PortPlant>> prediction = new Lazy<>(this::predict);
  final FilteredRecords data;
  private final SimulationError error;

  /** Each output's root mean square residual over its deviation. */
  private final double[] errors;

  private final Lazy<Residuals> residuals;

  /** The weights are a first guess of one over each output's noise, and fit the initial states. */
  SimulatedEstimate(FilteredRecords data, Cascade cascade, double[] weights) {
    super(data.records, data.hypothesis, cascade);
    this.data = data;
    error = new SimulationError(data, cascade, weights);
    double[] squares = error.squares();
    errors =
        Vectors.of(
            squares.length,
            i -> Math.sqrt(squares[i] / (double) data.count()) / data.records.deviation(i));
    residuals = new Lazy<>(() -> PortResiduals.of(this, errors));
  }

  /** Evaluates a cascade, which takes a pass over the records. */
  static SimulatedEstimate of(PortRecords records, Hypothesis hypothesis, Cascade cascade) {
    return of(
        new FilteredRecords(
            records, hypothesis, FilterBank.around(cascade.poles(), List.of(), records)),
        cascade);
  }

  static SimulatedEstimate of(FilteredRecords data, Cascade cascade) {
    SimulatedEstimate even =
        new SimulatedEstimate(
            data,
            cascade,
            Vectors.of(data.records.outputs.size(), i -> 1 / data.records.deviation(i)));
    return even.errors.length == 1 ? even : even.with(cascade);
  }

  /** Another cascade on the same filtered records. */
  SimulatedEstimate with(Cascade other) {
    return new SimulatedEstimate(data, other, weights());
  }

  /** A start with the cascade's linear unknowns at their optimum. */
  static SimulatedEstimate start(PortRecords records, Hypothesis hypothesis, Cascade cascade) {
    return SimulationSearch.linear(of(records, hypothesis, cascade));
  }

  @Override
  SimulatedEstimate refitted(PortRecords records, Hypothesis hypothesis, Cascade other) {
    return start(records, hypothesis, other);
  }

  @Override
  PortSearch search() {
    return new SimulationSearch(this);
  }

  SimulationCost cost(double reach) {
    return new SimulationCost(data, weights(), reach);
  }

  @Override
  double[] errors() {
    return errors.clone();
  }

  @Override
  double score(double least) {
    return 2.0
            * records().count
            * IntStream.range(0, errors.length).mapToDouble(i -> Math.log(noise(i, least))).sum()
        + records().prior().value(cascade);
  }

  @Override
  Residuals residuals() {
    return residuals.get();
  }

  @Override
  Matrix offsets() {
    return error.offsetValues;
  }

  @Override
  Matrix hessian() {
    return cost(1).linearise(cascade).hessian();
  }

  @Override
  Prediction<PortPlant> prediction() {
    return prediction.get();
  }

  private Prediction<PortPlant> predict() {
    PortPlant plant = new PortPlant(records(), hypothesis(), cascade, offsets());
    return Prediction.white(plant, plant.observed());
  }

  /** A record's initial state, as {@link Simulator#runFrom} takes it for the {@link #model}. */
  Matrix start(int record) {
    Matrix scaled = error.start(record);
    return scaled.scaleRows(
        Vectors.of(scaled.rows(), i -> i < order() ? 1 : 1 / records().outputScales[i - order()]));
  }
}
