package org.phdmd.experiments.internal.config;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.io.DataLayout;
import org.phdmd.core.io.MatrixFiles;
import org.phdmd.core.matrix.SparseMatrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.options.OptionTree;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.QuadraticEnergy;
import org.phdmd.core.text.Digits;
import org.phdmd.experiments.internal.yaml.Binder;
import org.phdmd.experiments.internal.yaml.KeyException;
import org.phdmd.experiments.internal.yaml.Trees;

/**
 * An H that the user names: a file, or else numbers.
 *
 * @param diagonal empty for a file; a single number stands for every state
 */
public record EnergySource(@Nullable Path file, List<Double> diagonal) {
  private static final Pattern NUMBER = Pattern.compile("\\s*[+-]?[\\d.]+([eE][+-]?\\d+)?\\s*");

  public static EnergySource of(Object value, String path, Binder binder) {
    if (value.equals("identity")) {
      return new EnergySource(null, List.of(1.0));
    }
    KeyException.require(
        !value.equals("learn"),
        path,
        "learning is an option of the solver: write {type: phdmd, hamiltonian: learn} under"
            + " solvers");
    List<?> parts =
        value instanceof String text
            ? List.of(text.replaceFirst("^\\[(.*)]$", "$1").split(",", -1))
            : Trees.list(value);
    if (value instanceof String
        && !parts.stream().allMatch(part -> NUMBER.matcher(part.toString()).matches())) {
      return new EnergySource(binder.file(value, path), List.of());
    }
    List<Double> diagonal = parts.stream().map(part -> Binder.number(part, path)).toList();
    EnergySource source = new EnergySource(null, diagonal);
    KeyException.require(
        !diagonal.isEmpty()
            && diagonal.stream().allMatch(entry -> entry >= 0)
            && diagonal.stream().anyMatch(entry -> entry > 0),
        path,
        "H is not positive definite: no number may be below 0, and one must be above it, unlike "
            + Digits.plain(value)
            + source.hint());
    return source;
  }

  /** H if its size does not have to be known. */
  public Optional<QuadraticEnergy> read(DataLayout layout) {
    return diagonal.size() > 1
        ? Optional.of(
            QuadraticEnergy.of(SparseMatrix.ofDiagonal(Vectors.of(diagonal.size(), diagonal::get))))
        : Optional.ofNullable(file).map(path -> MatrixFiles.readEnergy(path, layout));
  }

  /** H for so many states, where {@code sized} is what {@link #read} gave. */
  public QuadraticEnergy forStates(int states, Optional<QuadraticEnergy> sized) {
    QuadraticEnergy energy = sized.orElseGet(() -> Hamiltonian.scalar(states, diagonal.get(0)));
    try {
      energy.requireSize(states);
    } catch (InvalidInputException e) {
      throw new InvalidInputException(e.diagnostic().followedBy(hint()), e);
    }
    return energy;
  }

  /** The end of a message on an H that does not fit. */
  private String hint() {
    return diagonal.size() == 2
        ? "; a comma separates the entries of a diagonal, so write decimals with a point"
        : "";
  }

  /** As a config spells it. */
  public Object tree() {
    return file != null
        ? OptionTree.of(file)
        : diagonal.size() == 1 ? (Object) diagonal.get(0) : diagonal;
  }
}
