package org.phdmd.solvers.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.NotApi;
import org.phdmd.core.checks.Require;
import org.phdmd.core.data.SampleView;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.linalg.Submatrices;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.SparseMatrix;
import org.phdmd.core.matrix.Svd;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.simulation.DelayedInputs;
import org.phdmd.core.simulation.InputRates;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.Sampling;
import org.phdmd.core.system.SemidefiniteHamiltonian;
import org.phdmd.core.text.Words;

/**
 * Snapshots of a descriptor system as those of an ordinary one, which every method can fit. States
 * that store no energy are left out, and so are those that a {@link InputConstraints constraint}
 * gives. If these follow the input, their energy ½uᵀL u gives the term sL, and L u̇ is taken from
 * the outputs. Immutable.
 */
@NotApi
public final class OrdinaryData {
  /** Another sampling replaces the midpoint rule if it brings the error down to this share. */
  private static final double BETTER = 0.8;

  /** An output alternates if that part of it is this many standard errors. */
  private static final double ALTERNATES = 15;

  /** The alternating part counts only above this share of the output's size. */
  private static final double NOTICEABLE = 1e-6;

  private final int states;
  private final Matrix improper;
  private final Hamiltonian energy;

  /**
   * The data's states are about {@code right·z} plus what follows the input, and z is {@code
   * left·x}.
   */
  private final Matrix right;

  private final Matrix left;

  /**
   * With the exact input in place of the noisy constrained states, z is {@code picked·x − shift·u}.
   */
  private final Matrix picked;

  private final SparseMatrix shift;
  private final OutputCopies copies;
  private final Dataset data;
  private final List<Diagnostic> diagnostics = new ArrayList<>();

  OrdinaryData(Dataset given, SemidefiniteHamiltonian whole, Conditions conditions) {
    states = whole.size();
    int[] storing = whole.storingStates();
    Require.coded(storing.length > 0, "hamiltonian", "H is zero, so no state stores energy");
    Hamiltonian definite = whole.definitePart();
    Matrix stored = whole.storedMap();
    Excerpts excerpts = new Excerpts(TrainingData.delayed(given, conditions), stored);
    InputConstraints constraints = InputConstraints.of(excerpts, definite, states - storing.length);
    Matrix normals = constraints.normals();
    int[] pivots =
        Submatrices.pivotRows(
            normals.scaleRows(Vectors.map(excerpts.sizesOfStates(), size -> size > 0 ? size : 1)));
    int[] free = Submatrices.others(storing.length, pivots);
    Matrix basis = Submatrices.orthogonalTo(normals, pivots);
    Matrix directions = Submatrices.rows(constraints.directions(definite), free);
    energy =
        Hamiltonian.of(
            SparseMatrix.from(basis.transposeTimes(definite.times(basis)).sym()).compact());
    right = Submatrices.unitVectors(states, storing).times(basis);
    picked = SparseMatrix.from(Submatrices.rows(stored, free));
    left =
        picked.minus(
            SparseMatrix.from(
                SparseMatrix.from(directions)
                    .times(SparseMatrix.from(normals.transposeTimes(stored)))));
    shift = SparseMatrix.from(directions.times(constraints.gains()));
    improper =
        given.inputCount() == given.outputCount()
            ? constraints.improper(definite)
            : Matrix.zeros(given.outputCount(), given.inputCount());
    copies = OutputCopies.of(excerpts, Submatrices.others(states, storing));
    Sampling sampling = conditions.sampling().orElseGet(() -> likeliest(excerpts, storing.length));
    List<Samples> runs = new ArrayList<>();
    for (Samples run : given.trajectories()) {
      Samples ports = DelayedInputs.of(run.withoutStates(), conditions.delay().orElse(0), sampling);
      runs.add(ordinary(run, ports, sampling));
    }
    data = given.withStates(Arrays.stream(free).map(k -> storing[k]).toArray(), runs);
    String text =
        "H is singular: of the "
            + states
            + " states, "
            + (states - storing.length)
            + " store no energy";
    text +=
        pivots.length == 0
            ? ""
            : " and " + pivots.length + " follow from the others and the inputs";
    text += ", so " + free.length + " are fitted";
    if (improper.maxAbs() > 0) {
      text +=
          "; the response has a term sL, where L has the norm "
              + Words.number(Svd.of(improper).norm());
    }
    diagnostics.add(0, Diagnostic.remark("descriptor", text));
  }

  /** The sampling whose derivative of the inputs explains the outputs best. */
  private Sampling likeliest(Excerpts excerpts, int order) {
    if (improper.maxAbs() == 0 || order > InputConstraints.MOST_COMBINED) {
      return Sampling.MIDPOINT;
    }
    Matrix none = Matrix.zeros(0, excerpts.size());
    Map<Sampling, Double> errors = new EnumMap<>(Sampling.class);
    for (Sampling each : Sampling.values()) {
      errors.put(
          each,
          (each == Sampling.MIDPOINT ? BETTER : 1)
              * Vectors.norm(
                  excerpts.unexplained(
                      excerpts.outputs().minus(improper.times(excerpts.rates(each))), none)));
    }
    return Collections.min(errors.entrySet(), Map.Entry.comparingByValue()).getKey();
  }

  /** The ordinary form of a run. The ports are its own, with the inputs after any delay. */
  private Samples ordinary(Samples run, Samples ports, Sampling sampling) {
    boolean follows = improper.maxAbs() > 0 || shift.maxAbs() > 0;
    Trajectory acting = follows ? ports.read(0, run.size()) : null;
    Matrix rates = acting == null ? null : InputRates.of(acting.times(), acting.inputs(), sampling);
    Matrix outputs =
        acting == null || rates == null
            ? null
            : withoutAlternation(acting.outputs().minus(improper.times(rates)), sampling);
    Samples view =
        new SampleView() {
          @Override
          public Samples samples() {
            return run;
          }

          @Override
          public int stateCount() {
            return energy.size();
          }

          @Override
          public Trajectory read(int from, int to) {
            Trajectory block = run.read(from, to);
            Matrix u = acting == null ? block.inputs() : acting.inputs().columnRange(from, to);
            Matrix y = outputs == null ? block.outputs() : outputs.columnRange(from, to);
            Trajectory result =
                block
                    .withStates(states(block.states(), u))
                    .withOutputs(y.plus(copies.corrections(block)));
            return block.derivatives().map(left::times).map(result::withDerivatives).orElse(result);
          }
        };
    return run instanceof Trajectory ? view.read(0, run.size()) : view;
  }

  /** Removes the term c·(−1)ᵏ that the midpoint rule adds to an output after a wrong start. */
  private Matrix withoutAlternation(Matrix outputs, Sampling sampling) {
    int count = outputs.columns();
    double[] window =
        Vectors.of(
            count, k -> (k % 2 == 0 ? 1 : -1) * Math.pow(Math.sin(Math.PI * (k + 0.5) / count), 4));
    double[] amplitudes = outputs.times(Vectors.map(window, weight -> weight / (3.0 / 8 * count)));
    for (int i = 0; i < amplitudes.length; i++) {
      double[] row = outputs.row(i);
      double amplitude = amplitudes[i];
      double[] rough =
          InputRates.alternatingPart(
              Vectors.of(count, k -> row[k] - (k % 2 == 0 ? amplitude : -amplitude)), 4);
      double share = Math.abs(amplitude) * Math.sqrt(count) / Vectors.norm(row);
      if (sampling != Sampling.MIDPOINT
          || improper.get(i, i) == 0
          || Math.abs(amplitude) * count <= ALTERNATES * Vectors.norm(rough)
          || !(share > NOTICEABLE)) {
        amplitudes[i] = 0;
      } else if (diagnostics.isEmpty()) {
        diagnostics.add(
            Diagnostic.of(
                "inconsistent-start",
                "an output alternates from sample to sample, by "
                    + Words.percent(share)
                    + " of its size, as it does if the midpoint rule did not start from a"
                    + " consistent state. The fit leaves that out, but the errors of its simulation"
                    + " include it"));
      }
    }
    return Matrix.of(
        outputs.rows(),
        count,
        (i, k) -> outputs.get(i, k) - (k % 2 == 0 ? amplitudes[i] : -amplitudes[i]));
  }

  private Matrix states(Matrix given, Matrix inputs) {
    Matrix own = picked.times(given);
    return shift.entryCount() == 0
        ? own
        : Matrix.build(
            own.rows(),
            own.columns(),
            entries -> {
              own.entries().get(entries);
              for (int k = 0; k < own.columns(); k++) {
                int first = k * own.rows();
                double[] input = inputs.column(k);
                shift.forEach((i, j, value) -> entries[first + i] -= value * input[j]);
              }
            });
  }

  Dataset data() {
    return data;
  }

  Hamiltonian energy() {
    return energy;
  }

  /** Maps the ordinary states to the data's. */
  Matrix embedding() {
    return right;
  }

  /** Notes on which states were left out, and why. */
  public List<Diagnostic> diagnostics() {
    return List.copyOf(diagnostics);
  }

  /**
   * A model of the ordinary data as one of the snapshots themselves, with the term in s. A discrete
   * model can hold none, and so is then taken to continuous time.
   */
  public Model restored(Model model) {
    if (model.basis().isPresent() && model.fullOrder() == states) {
      return model;
    }
    Model own = improper.maxAbs() > 0 ? model.continuous() : model;
    Matrix identity = Matrix.identity(own.basis().isPresent() ? 0 : own.system().order());
    return (own.hasInternalStates()
            ? own
            : own.withBases(
                right.times(own.basis().orElse(identity)),
                left.transposeTimes(own.leftBasis().orElse(identity))))
        .withImproper(improper);
  }
}
