package org.phdmd.core.io;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.phdmd.core.checks.Require;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.Surroundings;

/**
 * The disturbances, offsets and sensors in a model file. What a model does not have is left out.
 */
final class StoredSurroundings {
  /** Gives a variable of the file, if it is there. */
  @FunctionalInterface
  interface Variables {
    Optional<Matrix> get(String name) throws IOException;
  }

  private StoredSurroundings() {}

  static Map<String, Matrix> matrices(Model model) {
    Surroundings around = model.surroundings();
    int r = model.system().order();
    int ports = r + model.system().inputCount();
    int d = around.disturbanceCount();
    int w = around.onStates().columns();
    Map<String, Matrix> all = new LinkedHashMap<>();
    all.put("Bd", around.onStates().columnRange(0, d));
    all.put("Dd", around.onOutputs().columnRange(0, d));
    all.put("state_offset", around.onStates().columnRange(d, w));
    all.put("output_offset", around.onOutputs().columnRange(d, w));
    all.put("Cs", around.sensors().columnRange(0, r));
    all.put("Ds", around.sensors().columnRange(r, ports));
    all.put("Dsd", around.sensors().columnRange(ports, ports + d));
    all.put("sensor_offset", around.sensors().columnRange(ports + d, ports + w));
    all.values().removeIf(matrix -> matrix.rows() == 0 || matrix.columns() == 0);
    return all;
  }

  static Surroundings read(LtiSystem system, Variables file) throws IOException {
    int r = system.order();
    int p = system.outputCount();
    int d = file.get("Bd").map(Matrix::columns).orElse(0);
    int one = file.get("state_offset").isPresent() ? 1 : 0;
    int q = file.get("Cs").map(Matrix::rows).orElse(0);
    return Surroundings.of(
        Matrix.beside(part(file, "Bd", r, d), part(file, "state_offset", r, one)),
        Matrix.beside(part(file, "Dd", p, d), part(file, "output_offset", p, one)),
        Matrix.beside(
            part(file, "Cs", q, r),
            part(file, "Ds", q, system.inputCount()),
            part(file, "Dsd", q, d),
            part(file, "sensor_offset", q, one)),
        one > 0);
  }

  private static Matrix part(Variables file, String name, int rows, int columns)
      throws IOException {
    Optional<Matrix> stored = file.get(name);
    Require.that(
        stored
            .map(matrix -> matrix.rows() == rows && matrix.columns() == columns)
            .orElse(rows == 0 || columns == 0),
        name
            + " is "
            + stored.map(Matrix::size).orElse("missing")
            + ", but the other variables need it to be "
            + rows
            + " x "
            + columns
            + "; the model was edited, or saved in part");
    return stored.orElse(Matrix.zeros(rows, columns));
  }
}
