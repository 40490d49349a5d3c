package org.phdmd.core.io;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.checks.Require;
import org.phdmd.core.internal.formats.Container;
import org.phdmd.core.internal.formats.Variable;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.SparseMatrix;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.PhysicalForms;
import org.phdmd.core.system.PortHamiltonianForm;
import org.phdmd.core.system.QuadraticEnergy;
import org.phdmd.core.text.Words;

/** The variables of a model file that give its system, in any of the forms that are read. */
final class StoredSystem {
  /**
   * Our own files have this text if H is singular. Without it, their H counts as definite however
   * ill-conditioned it is.
   */
  static final String ENERGY_KIND = "energy_kind";

  /**
   * How far A, B, C, D, E may differ from what J, R, … give, relative to their norms, and be the
   * same system.
   */
  private static final double AGREEMENT = 1e-12;

  private final Container file;

  private StoredSystem(Container file) {
    this.file = file;
  }

  static Map<String, Matrix> matrices(LtiSystem system) {
    Map<String, Matrix> all = new LinkedHashMap<>();
    all.put("E", system.e());
    all.put("A", system.a());
    all.put("B", system.b());
    all.put("C", system.c());
    all.put("D", system.d());
    if (system instanceof PortHamiltonianForm port) {
      int n = system.order();
      int size = n + system.inputCount();
      all.put("H", system.e());
      all.put("J", port.structure().block(0, n, 0, n));
      all.put("R", port.dissipation().block(0, n, 0, n));
      all.put("G", port.structure().block(0, n, n, size));
      all.put("P", port.dissipation().block(0, n, n, size));
      all.put("S", port.dissipation().block(n, size, n, size));
      all.put("N", port.structure().block(n, size, n, size));
    }
    if (system.isDiscrete()) {
      all.put("dt", Matrix.ofColumn(system.step()));
    }
    return all;
  }

  /** The model has a basis if states that act on nothing were left out. */
  static Model read(Container file) throws IOException {
    return new StoredSystem(file).model();
  }

  private boolean has(String... names) {
    return file.names().containsAll(List.of(names));
  }

  private Model model() throws IOException {
    if (has("A", "B", "C")) {
      return firstOrder();
    }
    if (has("J", "R", "G")) {
      return portHamiltonian();
    }
    if (has("M", "K", "B") && !has("A")) {
      return secondOrder();
    }
    throw new InvalidInputException(
        "a model needs the variables A, B and C, or J, R and G, or M, K and B; the file has: "
            + Words.list(file.names()));
  }

  private double step() throws IOException {
    return has("dt") ? scalar(file, "dt") : has("Ts") ? scalar(file, "Ts") : 0;
  }

  private Model firstOrder() throws IOException {
    Matrix a = matrix("A");
    int n = a.rows();
    Matrix b = oriented("B", n, -1);
    Matrix c = oriented("C", -1, n);
    Matrix d = orZero("D", c.rows(), b.columns());
    Matrix e = squareOrIdentity("E", n);
    if (step() != 0) {
      return Model.of(LtiSystem.discrete(e, a, b, c, d, step()));
    }
    Model plain = Model.of(LtiSystem.of(e, a, b, c, d));
    if (!has("J", "R", "G")) {
      return plain;
    }
    // Other programs use these letters for other things, and the structure is only taken if it
    // gives the same system.
    try {
      Model structured = portHamiltonian();
      LtiSystem port = structured.system();
      Matrix right = structured.basis().orElseGet(() -> SparseMatrix.ofIdentity(n));
      Matrix left = has("Q") ? matrix("Q").times(right) : right;
      if (agree(port.e(), left.transposeTimes(e.times(right)))
          && agree(port.a(), left.transposeTimes(a.times(right)))
          && agree(port.b(), left.transposeTimes(b))
          && agree(port.c(), c.times(right))
          && agree(port.d(), d)) {
        return structured;
      }
      throw new InvalidInputException(
          "E, A, B, C, D differ from what H, J, R, G, P, S, N give; the model was edited");
    } catch (InvalidInputException problem) {
      if (has("format_version")) {
        throw problem;
      }
      return plain;
    }
  }

  private static boolean agree(Matrix a, Matrix b) {
    return a.minus(b).norm() <= AGREEMENT * a.norm();
  }

  private Model portHamiltonian() throws IOException {
    Matrix j = matrix("J");
    int n = j.rows();
    Matrix g = oriented("G", n, -1);
    int m = g.columns();
    Matrix p = orZero("P", n, m);
    Matrix s = orZero("S", m, m);
    Matrix skew = orZero("N", m, m);
    if (!has("H") || has("Q")) {
      return PhysicalForms.portHamiltonian(
          squareOrIdentity("E", n), squareOrIdentity("Q", n), j, matrix("R"), g, p, s, skew);
    }
    QuadraticEnergy energy =
        has("format_version") && !has(ENERGY_KIND)
            ? Hamiltonian.of(matrix("H"))
            : QuadraticEnergy.of(matrix("H"));
    return Model.of(PortHamiltonianForm.of(energy, j, matrix("R"), g, p, s, skew));
  }

  private Model secondOrder() throws IOException {
    Matrix mass = matrix("M");
    int n = mass.rows();
    Require.that(
        step() == 0,
        "a second-order model is in continuous time, so it cannot have a step dt or Ts");
    Require.that(!has("E"), "a second-order model has no E; if that is the damping, name it D");
    Require.that(
        !has("C", "Cp"),
        "both C and Cp give the outputs from the positions; if C is the damping, name it D");
    Require.that(
        !has("C") || has("D") || !looksLikeDamping(matrix("C"), n),
        "C is square and symmetric, and there is no D. If it is the damping, name it D; if it gives"
            + " the outputs from the positions, name it Cp");
    Matrix b = oriented("B", n, -1);
    Matrix damping = has("D") && matrix("D").maxAbs() != 0 ? matrix("D") : mass.times(0);
    String positions = has("C") ? "C" : "Cp";
    if (!isGiven(positions) && !isGiven("Cv")) {
      return PhysicalForms.secondOrder(mass, damping, matrix("K"), b);
    }
    boolean byPositions = isGiven(positions) && (!isGiven("Cv") || matrix(positions).maxAbs() != 0);
    int p = oriented(byPositions ? positions : "Cv", -1, n).rows();
    return PhysicalForms.secondOrder(
        mass, damping, matrix("K"), b, orZero(positions, p, n), orZero("Cv", p, n));
  }

  /** The identity is taken to ask for all positions, and so is the C of a single mass. */
  private static boolean looksLikeDamping(Matrix c, int n) {
    return n > 1
        && c.rows() == n
        && c.columns() == n
        && c.skew().maxAbs() <= AGREEMENT * c.maxAbs()
        && !c.equals(SparseMatrix.ofIdentity(n));
  }

  private Matrix matrix(String name) throws IOException {
    return file.get(name).matrix();
  }

  /** MATLAB writes [] for a matrix that has its default. */
  private boolean isGiven(String name) throws IOException {
    return has(name) && file.get(name).rows() > 0;
  }

  private Matrix orZero(String name, int rows, int columns) throws IOException {
    return has(name) && matrix(name).maxAbs() != 0
        ? oriented(name, rows, columns)
        : Matrix.zeros(rows, columns);
  }

  private Matrix squareOrIdentity(String name, int size) throws IOException {
    return isGiven(name) ? matrix(name) : SparseMatrix.ofIdentity(size);
  }

  /**
   * Transposes a matrix that fits only that way, as a vector from NumPy may. A size of −1 is open.
   */
  private Matrix oriented(String name, int rows, int columns) throws IOException {
    Variable variable = file.get(name);
    boolean fits =
        (rows < 0 || variable.rows() == rows) && (columns < 0 || variable.columns() == columns);
    return variable.dense(
        !fits
            && (rows < 0 || variable.columns() == rows)
            && (columns < 0 || variable.rows() == columns));
  }

  static double scalar(Container file, String name) throws IOException {
    Matrix value = file.get(name).matrix();
    if (value.rows() != 1 || value.columns() != 1) {
      throw new InvalidInputException(name + " must be one number, but is " + value.size());
    }
    return value.get(0, 0);
  }
}
