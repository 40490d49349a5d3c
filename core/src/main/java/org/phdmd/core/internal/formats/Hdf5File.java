package org.phdmd.core.internal.formats;

import static java.util.Objects.requireNonNull;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.internal.Memory;
import org.phdmd.core.internal.Vectors;
import org.phdmd.core.internal.Words;
import org.phdmd.core.matrix.Matrix;

/** A MAT 7.3 file, which is HDF5 with each array's dimensions reversed, or a plain HDF5 file. */
final class Hdf5File implements Container {
  private final HdfFile file;
  private final Map<String, Node> nodes;
  private final boolean matlab;

  private Hdf5File(HdfFile file) {
    this.file = file;
    nodes = file.getChildren();
    matlab = file.getUserBlockSize() > 0;
  }

  static Hdf5File open(Path path) throws IOException {
    HdfFile file = FileAccess.parse(() -> new HdfFile(path));
    try {
      return FileAccess.parse(() -> new Hdf5File(file));
    } catch (IOException | InvalidInputException e) {
      file.close();
      throw e;
    }
  }

  @Override
  public List<String> names() {
    return nodes.keySet().stream().filter(name -> !name.startsWith("#")).toList();
  }

  @Override
  public Variable get(String name) throws IOException {
    String quoted = Words.quote(name);
    return FileAccess.parse(
        () -> {
          Node node = requireNonNull(nodes.get(name));
          if (node.isLink()) {
            throw new InvalidInputException(quoted + " is a link, which is not followed");
          }
          Attribute type = node.getAttribute("MATLAB_class");
          if (type != null
              && !String.valueOf(type.getData()).matches("double|single|logical|u?int\\d+")) {
            throw new InvalidInputException(quoted + " is not a numeric array");
          }
          if (node instanceof Group group && node.getAttribute("MATLAB_sparse") != null) {
            return sparse(quoted, group);
          }
          if (!(node instanceof Dataset dataset)) {
            throw new InvalidInputException(quoted + " is not a numeric array");
          }
          if (node.getAttribute("MATLAB_empty") != null) {
            double[] size = numbers(quoted, dataset);
            return Variable.of(Matrix.zeros((int) size[0], (int) size[1]));
          }
          int[] shape =
              Container.shape(
                  quoted, Arrays.stream(dataset.getDimensions()).asLongStream().toArray());
          double[] values = numbers(quoted, dataset);
          return matlab || type != null
              ? new Variable.Dense(shape[1], shape[0], (i, j) -> values[i + j * shape[1]])
              : new Variable.Dense(shape[0], shape[1], (i, j) -> values[j + i * shape[1]]);
        });
  }

  private static Variable sparse(String name, Group group) {
    double[] starts = numbers(name, (Dataset) group.getChild("jc"));
    boolean empty = group.getChild("data") == null;
    return Variable.Sparse.compressed(
        ((Number) group.getAttribute("MATLAB_sparse").getData()).intValue(),
        starts.length - 1,
        false,
        starts,
        empty ? new double[0] : numbers(name, (Dataset) group.getChild("ir")),
        empty ? new double[0] : numbers(name, (Dataset) group.getChild("data")));
  }

  private static double[] numbers(String name, Dataset dataset) {
    if (dataset.isCompound()) {
      throw Container.complex(name);
    }
    double count =
        Arrays.stream(dataset.getDimensions()).asDoubleStream().reduce(1, (a, b) -> a * b);
    Memory.require(3 * count * Double.BYTES, name + ", with " + Words.number(count) + " entries,");
    if (count == 0) {
      return new double[0];
    }
    if (dataset.isEmpty()) {
      throw new InvalidInputException(name + " has a size but no data");
    }
    if (dataset.isScalar()) {
      return new double[] {((Number) dataset.getData()).doubleValue()};
    }
    Object flat = dataset.getDataFlat();
    return flat instanceof double[] doubles
        ? doubles
        : Vectors.of(Array.getLength(flat), i -> ((Number) Array.get(flat, i)).doubleValue());
  }

  @Override
  public String text(String name) throws IOException {
    return FileAccess.parse(
        () -> {
          StringBuilder text = new StringBuilder();
          for (double code :
              numbers(Words.quote(name), (Dataset) requireNonNull(nodes.get(name)))) {
            text.append((char) code);
          }
          return text.toString();
        });
  }

  @Override
  public void close() {
    file.close();
  }
}
