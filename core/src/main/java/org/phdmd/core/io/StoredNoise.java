package org.phdmd.core.io;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.phdmd.core.checks.Require;
import org.phdmd.core.internal.formats.Container;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.NoiseModel;
import org.phdmd.core.text.Words;

/** The noise model in a model file, which has either all five of its variables or none. */
final class StoredNoise {
  private static final String A = "noise_A";
  private static final String K = "noise_K";
  private static final String C = "noise_C";
  private static final String COVARIANCE = "noise_covariance";
  private static final String STEP = "noise_dt";
  private static final List<String> NAMES = List.of(A, K, C, COVARIANCE, STEP);

  private StoredNoise() {}

  static Map<String, Matrix> matrices(NoiseModel noise) {
    Map<String, Matrix> all = new LinkedHashMap<>();
    all.put(A, noise.a());
    all.put(K, noise.k());
    all.put(C, noise.c());
    all.put(COVARIANCE, noise.covariance());
    all.put(STEP, Matrix.ofColumn(noise.step()));
    return all;
  }

  static Optional<NoiseModel> read(Container file) throws IOException {
    List<String> missing = NAMES.stream().filter(name -> !file.names().contains(name)).toList();
    if (missing.equals(NAMES)) {
      return Optional.empty();
    }
    Require.that(
        missing.isEmpty(),
        "the noise model lacks "
            + Words.list(missing)
            + "; the model was edited, or saved in part. Keep all of "
            + Words.list(NAMES)
            + ", or none");
    Matrix a = file.get(A).matrix();
    Matrix covariance = file.get(COVARIANCE).matrix();
    return Optional.of(
        new NoiseModel(
            a,
            shaped(file.get(K).matrix(), a.rows(), covariance.rows()),
            shaped(file.get(C).matrix(), covariance.rows(), a.rows()),
            covariance,
            StoredSystem.scalar(file, STEP)));
  }

  /** MATLAB's [] is 0×0, and stands for a matrix without entries of any size. */
  private static Matrix shaped(Matrix stored, int rows, int columns) {
    return stored.rows() == 0 && stored.columns() == 0 && (rows == 0 || columns == 0)
        ? Matrix.zeros(rows, columns)
        : stored;
  }
}
