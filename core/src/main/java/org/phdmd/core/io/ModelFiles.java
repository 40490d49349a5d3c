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
import org.phdmd.core.internal.formats.mat.MatWriter;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.options.OptionTree;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.OutputForm;
import org.phdmd.core.system.PhysicalForms;
import org.phdmd.core.system.PortHamiltonianDescriptor;
import org.phdmd.core.system.Sampling;
import org.phdmd.core.text.Words;

/**
 * Models as MAT (level 5) or NPZ files with E, A, B, C, D. A port-Hamiltonian one adds H, J, R, G,
 * P, S, N, a discrete one dt and a reduced one basis and perhaps left_basis. Ours also have
 * format_version, sampling and provenance, the names and units of the data, and any delay,
 * disturbances, offsets, sensors and noise model.
 */
public final class ModelFiles {
  private static final int FORMAT_VERSION = 2;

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
    if (model.system() instanceof PortHamiltonianDescriptor) {
      texts.put(StoredSystem.ENERGY_KIND, "semidefinite");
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
    all.putAll(StoredSystem.matrices(model.system()));
    model.basis().ifPresent(basis -> all.put("basis", basis));
    model
        .leftBasis()
        .filter(left -> !model.leftBasis().equals(model.basis()))
        .ifPresent(left -> all.put("left_basis", left));
    all.putAll(StoredSurroundings.matrices(model));
    model.noise().map(StoredNoise::matrices).ifPresent(all::putAll);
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

  /**
   * Whether a reader of version 1 gets the model right. It passes over sensors and a noise model,
   * which do no harm.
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
   * E and Q, the form E ẋ = (J − R) Q x + (G − P) u. Without A, it also reads M, K, B with an
   * optional damping D and outputs Cp and Cv, as {@link PhysicalForms#secondOrder} takes them.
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
    Model model = StoredSystem.read(file);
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
    return has("format_version")
        ? StoredNoise.read(file).map(model::withNoise).orElse(model)
        : model;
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

  private Matrix matrix(String name) throws IOException {
    return file.get(name).matrix();
  }

  private double[] orEmpty(String name) throws IOException {
    return has(name) ? matrix(name).toArray() : new double[0];
  }

  private double scalar(String name) throws IOException {
    return StoredSystem.scalar(file, name);
  }
}
