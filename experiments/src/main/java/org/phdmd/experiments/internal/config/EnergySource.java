package org.phdmd.experiments.internal.config;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.internal.Vectors;
import org.phdmd.core.io.DataLayout;
import org.phdmd.core.io.MatrixFiles;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.experiments.internal.yaml.Binder;
import org.phdmd.experiments.internal.yaml.Key;
import org.phdmd.experiments.internal.yaml.KeyException;
import org.phdmd.experiments.internal.yaml.Trees;
import org.phdmd.reports.internal.text.Digits;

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
        !diagonal.isEmpty() && diagonal.stream().allMatch(entry -> entry > 0),
        path,
        "H is not positive definite: a number must be above 0, but is "
            + Digits.plain(value)
            + source.hint());
    return source;
  }

  /** H if its size does not have to be known. */
  public Optional<Hamiltonian> read(DataLayout layout) {
    int[] indices = IntStream.range(0, diagonal.size()).toArray();
    return diagonal.size() > 1
        ? Optional.of(
            Hamiltonian.sparse(
                indices.length, indices, indices, Vectors.of(indices.length, diagonal::get)))
        : Optional.ofNullable(file).map(path -> MatrixFiles.readHamiltonian(path, layout));
  }

  /** The multiple of the identity, where {@link #read} gives nothing. */
  public double factor() {
    return diagonal.get(0);
  }

  /** The end of a message on an H that does not fit. */
  public String hint() {
    return diagonal.size() == 2
        ? "; a comma separates the entries of a diagonal, so write decimals with a point"
        : "";
  }

  /** As a config spells it. */
  public Object tree() {
    return file != null ? Key.tree(file) : diagonal.size() == 1 ? (Object) factor() : diagonal;
  }
}
