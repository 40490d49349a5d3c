package org.phdmd.experiments.internal.config;

import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.io.DataLayout;
import org.phdmd.core.io.MatrixFiles;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.experiments.internal.yaml.Binder;
import org.phdmd.experiments.internal.yaml.Key;
import org.phdmd.experiments.internal.yaml.KeyException;
import org.phdmd.reports.internal.text.Digits;

/** An H that the user names: a file, or else a multiple of the identity. */
public record EnergySource(@Nullable Path file, double factor) {
  public static EnergySource of(Object value, String path, Binder binder) {
    if (value.equals("identity")) {
      return new EnergySource(null, 1);
    }
    KeyException.require(
        !value.equals("learn"),
        path,
        "learning is an option of the solver: write {type: phdmd, hamiltonian: learn} under"
            + " solvers");
    if (value instanceof Number || Digits.plain(value).matches("[+-]?[\\d.,]+([eE][+-]?\\d+)?")) {
      double factor = Binder.number(value, path);
      KeyException.require(
          factor > 0,
          path,
          "H is not positive definite: a number must be above 0, but is " + Digits.plain(value));
      return new EnergySource(null, factor);
    }
    return new EnergySource(binder.file(value, path), 0);
  }

  /** H if it is in a file, where its size does not have to be known. */
  public Optional<Hamiltonian> read(DataLayout layout) {
    return Optional.ofNullable(file).map(path -> MatrixFiles.readHamiltonian(path, layout));
  }

  /** As a config spells it. */
  public Object tree() {
    return file == null ? (Object) factor : Key.tree(file);
  }
}
