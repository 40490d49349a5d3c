package org.phdmd.core.io;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.NotApi;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.checks.Require;
import org.phdmd.core.files.FileAccess;
import org.phdmd.core.files.Pipes;
import org.phdmd.core.internal.formats.Container;
import org.phdmd.core.internal.formats.Format;
import org.phdmd.core.internal.formats.NpzFile;
import org.phdmd.core.internal.formats.Variable;
import org.phdmd.core.internal.formats.mat.MatWriter;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.SparseMatrix;
import org.phdmd.core.options.OptionTree;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.OutputForm;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.core.system.Sampling;
import org.phdmd.core.text.Words;

/**
 * Models as MAT (level 5) or NPZ files with E, A, B, C, D. A port-Hamiltonian one adds H, J, R, G,
 * P, S, N, a discrete one dt and a reduced one basis and perhaps left_basis. Ours also have
 * format_version, sampling and provenance, the names and units of the data, and any delay,
 * disturbances, offsets and sensors.
 */
public final class ModelFiles {
  private static final int FORMAT_VERSION = 2;

  /**
   * How far A, B, C, D, E may differ from what J, R, … give, relative to their norms, and be the
   * same system.
   */
  private static final double AGREEMENT = 1e-12;

  private static final String STATES = "state_kind";
  private static final String INTERNAL = "internal";

  private final Container file;

  private ModelFiles(Container file) {
    this.file = file;
  }

  /**
   * Replaces the file in one step. The ending, .mat or .npz, chooses the format; a pipe, or "-" for
   * standard output, gets MAT.
   */
  public static void write(Path file, Model model) {
    String name = requireName(file);
    FileAccess.replace(
        file,
        out -> {
          if (name.endsWith(".npz")) {
            Require.that(
                !model.system().isLargeAndSparse()
                    || Memory.forOrder(model.system().order()) <= Memory.limit(),
                file
                    + ": NPZ holds only dense matrices, and these are too large for that; use"
                    + " .mat");
            NpzFile.write(out, matrices(model), texts(model));
          } else {
            writeMat(out, model);
          }
        });
  }

  /** Refuses a name that {@link #write} would, and returns it in lower case. */
  @NotApi
  public static String requireName(Path file) {
    String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
    Require.that(
        name.endsWith(".mat") || name.endsWith(".npz") || Pipes.isStream(file),
        file + ": a model file must end in .mat or .npz");
    return name;
  }

  /** Writes the MAT form, and leaves the stream open. */
  public static void writeMat(OutputStream out, Model model) throws IOException {
    MatWriter.write(out, matrices(model), texts(model));
  }

  private static Map<String, String> texts(Model model) {
    Map<String, String> texts = new LinkedHashMap<>();
    if (!model.provenance().isEmpty()) {
      texts.put("provenance", model.provenance());
    }
    texts.putAll(StoredChannels.texts(model.channels()));
    if (model.outputForm() != OutputForm.DIRECT) {
      texts.put("output_form", OptionTree.nameOf(model.outputForm()));
    }
    if (model.hasInternalStates()) {
      texts.put(STATES, INTERNAL);
    }
    texts.put("sampling", model.sampling().name().toLowerCase(Locale.ROOT));
    return texts;
  }

  /**
   * The version comes first and the sampling last, so that a file that was cut between two
   * variables is noticed.
   */
  private static Map<String, Matrix> matrices(Model model) {
    Map<String, Matrix> all = new LinkedHashMap<>();
    all.put("format_version", Matrix.ofColumn(suitsFirstReaders(model) ? 1 : FORMAT_VERSION));
    all.putAll(matrices(model.system()));
    model.basis().ifPresent(basis -> all.put("basis", basis));
    model
        .leftBasis()
        .filter(left -> !model.leftBasis().equals(model.basis()))
        .ifPresent(left -> all.put("left_basis", left));
    all.putAll(StoredSurroundings.matrices(model));
    if (model.reference().length > 0) {
      all.put("reference", Matrix.ofColumn(model.reference()));
    }
    if (model.frequencies().length > 0) {
      all.put("frequencies", Matrix.ofColumn(model.frequencies()));
    }
    if (model.delay() > 0) {
      all.put("delay", Matrix.ofColumn(model.delay()));
    }
    return all;
  }

  static Map<String, Matrix> matrices(LtiSystem system) {
    Map<String, Matrix> all = new LinkedHashMap<>();
    all.put("E", system.e());
    all.put("A", system.a());
    all.put("B", system.b());
    all.put("C", system.c());
    all.put("D", system.d());
    if (system instanceof PortHamiltonianSystem port) {
      all.put("H", port.e());
      all.put("J", port.j());
      all.put("R", port.r());
      all.put("G", port.g());
      all.put("P", port.p());
      all.put("S", port.s());
      all.put("N", port.n());
    }
    if (system.isDiscrete()) {
      all.put("dt", Matrix.ofColumn(system.step()));
    }
    return all;
  }

  /**
   * Whether a reader of version 1 gets the model right. It passes over sensors, which do no harm.
   */
  private static boolean suitsFirstReaders(Model model) {
    return model.delay() == 0
        && model.outputForm() == OutputForm.DIRECT
        && model.leftBasis().equals(model.basis())
        && model.surroundings().onStates().columns() == 0
        && !model.sampling().isPiecewise();
  }

  /**
   * Reads A, B, C with optional E, D and dt, or else J, R, G with optional P, S, N and either H or
   * E and Q, the form E ẋ = (J − R) Q x + (G − P) u.
   */
  public static Model read(Path file) {
    refuseResults(file);
    return FileAccess.read(
        file,
        regular -> {
          try (Container container = ArrayFiles.open(regular, Format.of(regular))) {
            return new ModelFiles(container).model();
          }
        });
  }

  /** Points to the model where a result folder, or another file in it, is given in its place. */
  private static void refuseResults(Path file) {
    boolean folder = Files.isDirectory(file);
    if (folder
        || String.valueOf(file.getFileName()).matches("(fit|results)\\.json|report\\.(html|md)")) {
      Path model = folder ? file.resolve("model.mat") : file.resolveSibling("model.mat");
      Path models = model.resolveSibling("models");
      String what =
          file
              + ": this is "
              + (folder ? "a result folder" : "a report")
              + ", and not a model file; ";
      Require.that(!Files.exists(model), what + "the model is " + model);
      Require.that(!Files.isDirectory(models), what + "the study's models are in " + models);
    }
  }

  private boolean has(String... names) {
    return file.names().containsAll(List.of(names));
  }

  private Model model() throws IOException {
    if (has("format_version")) {
      double version = scalar("format_version");
      if (version != 1 && version != FORMAT_VERSION) {
        throw new InvalidInputException(
            "the model has format version "
                + Words.number(version)
                + ", but this release reads up to "
                + FORMAT_VERSION
                + "; use a newer one");
      }
    }
    Model model = Model.of(system());
    if (has("basis")) {
      model =
          has("left_basis")
              ? model.withBases(matrix("basis"), matrix("left_basis"))
              : model.withBasis(matrix("basis"));
    }
    if (has("provenance")) {
      model = model.withProvenance(file.text("provenance"));
    }
    if (has("format_version")) {
      model =
          model
              .withChannels(StoredChannels.read(file))
              .withSurroundings(
                  StoredSurroundings.read(
                      model.system(),
                      name -> has(name) ? Optional.of(matrix(name)) : Optional.empty()))
              .withDelay(has("delay") ? scalar("delay") : 0)
              .withSweep(orEmpty("frequencies"), orEmpty("reference"))
              .withOutputForm(
                  has("output_form")
                      ? choice("output_form", OutputForm.values())
                      : OutputForm.DIRECT);
    }
    if (has(STATES) && file.text(STATES).equals(INTERNAL)) {
      model = model.withInternalStates();
    }
    if (has("sampling")) {
      model = model.withSampling(choice("sampling", Sampling.values()));
    } else if (has("format_version")) {
      throw new InvalidInputException(
          "the model has format_version but lacks the variable sampling; it is truncated, or was"
              + " saved in part");
    }
    return model;
  }

  private <T extends Enum<T>> T choice(String name, T[] values) throws IOException {
    String text = file.text(name);
    List<String> names = Stream.of(values).map(OptionTree::nameOf).toList();
    Require.that(
        names.contains(text),
        name
            + " is "
            + Words.quote(text)
            + "; it must be "
            + Words.list(names.subList(0, names.size() - 1))
            + " or "
            + names.get(names.size() - 1));
    return values[names.indexOf(text)];
  }

  private LtiSystem system() throws IOException {
    if (!has("A", "B", "C")) {
      if (has("J", "R", "G")) {
        return portHamiltonian();
      }
      throw new InvalidInputException(
          "a model needs the variables A, B and C, or J, R and G; the file has: "
              + Words.list(file.names()));
    }
    Matrix a = matrix("A");
    int n = a.rows();
    Matrix b = oriented("B", n, -1);
    Matrix c = oriented("C", -1, n);
    Matrix d =
        has("D") && matrix("D").maxAbs() != 0
            ? oriented("D", c.rows(), b.columns())
            : Matrix.zeros(c.rows(), b.columns());
    Matrix e = squareOrIdentity("E", n);
    double step = has("dt") ? scalar("dt") : has("Ts") ? scalar("Ts") : 0;
    if (step != 0) {
      return LtiSystem.discrete(e, a, b, c, d, step);
    }
    LtiSystem plain = LtiSystem.of(e, a, b, c, d);
    if (!has("J", "R", "G")) {
      return plain;
    }
    // Other programs use these letters for other things, and the structure is only taken if it
    // gives the same system.
    try {
      PortHamiltonianSystem port = portHamiltonian();
      Matrix left = has("Q") ? matrix("Q").transpose() : SparseMatrix.ofIdentity(n);
      if (agree(port.e(), left.times(e))
          && agree(port.a(), left.times(a))
          && agree(port.b(), left.times(b))
          && agree(port.c(), c)
          && agree(port.d(), d)) {
        return port;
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

  private PortHamiltonianSystem portHamiltonian() throws IOException {
    Matrix j = matrix("J");
    int n = j.rows();
    Matrix g = oriented("G", n, -1);
    int m = g.columns();
    Matrix p = orZero("P", n, m);
    Matrix s = orZero("S", m, m);
    Matrix skew = orZero("N", m, m);
    return has("H") && !has("Q")
        ? PortHamiltonianSystem.of(Hamiltonian.of(matrix("H")), j, matrix("R"), g, p, s, skew)
        : PortHamiltonianSystem.fromDescriptor(
            squareOrIdentity("E", n), squareOrIdentity("Q", n), j, matrix("R"), g, p, s, skew);
  }

  private Matrix matrix(String name) throws IOException {
    return file.get(name).matrix();
  }

  private double[] orEmpty(String name) throws IOException {
    return has(name) ? matrix(name).toArray() : new double[0];
  }

  private Matrix orZero(String name, int rows, int columns) throws IOException {
    return has(name) && matrix(name).maxAbs() != 0
        ? oriented(name, rows, columns)
        : Matrix.zeros(rows, columns);
  }

  /** MATLAB writes E = [] for the identity. */
  private Matrix squareOrIdentity(String name, int size) throws IOException {
    return has(name) && file.get(name).rows() > 0 ? matrix(name) : SparseMatrix.ofIdentity(size);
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

  private double scalar(String name) throws IOException {
    Matrix value = matrix(name);
    if (value.rows() != 1 || value.columns() != 1) {
      throw new InvalidInputException(name + " must be one number, but is " + value.size());
    }
    return value.get(0, 0);
  }
}
