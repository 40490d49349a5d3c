package org.phdmd.core.io;

import java.io.IOException;
import java.io.OutputStream;
import java.util.LinkedHashMap;
import java.util.Map;
import org.phdmd.core.NotApi;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.internal.formats.mat.MatWriter;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.LtiSystem;

/** A MAT file of level 5 for another program, put together variable by variable. */
@NotApi
public final class MatVariables {
  private final Map<String, Matrix> matrices = new LinkedHashMap<>();
  private final Map<String, MatWriter.ComplexStack> stacks = new LinkedHashMap<>();
  private final Map<String, String> texts = new LinkedHashMap<>();

  public void put(String name, Matrix values) {
    matrices.put(name, values);
  }

  /** As a row. */
  public void put(String name, double... values) {
    put(name, Matrix.ofColumn(values).transpose());
  }

  public void put(String name, String text) {
    texts.put(name, text);
  }

  /** The complex values of a response, m×m×k. */
  public void put(String name, FrequencyData response) {
    stacks.put(
        name, new MatWriter.ComplexStack(response.ports(), response.real(), response.imaginary()));
  }

  /** Under the names that a model file has. */
  public void putSystem(LtiSystem system) {
    matrices.putAll(StoredSystem.matrices(system));
  }

  public void write(OutputStream out) throws IOException {
    MatWriter.write(out, matrices, stacks, texts);
  }
}
