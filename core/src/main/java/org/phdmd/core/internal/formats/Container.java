package org.phdmd.core.internal.formats;

import java.io.Closeable;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.checks.Require;
import org.phdmd.core.text.Words;

/**
 * The named variables of a file. A file of one array calls it {@link #ONLY}. If the only variable
 * is a struct, its fields count as the variables.
 */
public final class Container implements Closeable {
  public static final String ONLY = "array";

  private final Node root;
  private final Node top;
  private final List<String> names;
  private final Closeable resource;

  /** The resource is closed with this, or at once if the names cannot be read. */
  public Container(Node root, Closeable resource) throws IOException {
    this.root = root;
    this.resource = resource;
    try {
      Node only = root.fields().size() == 1 ? root.field(root.fields().get(0)) : root;
      top = only.fields().isEmpty() ? root : only;
      names = top.fields();
    } catch (IOException | RuntimeException e) {
      resource.close();
      throw e;
    }
  }

  public static Container of(Variable only) throws IOException {
    return new Container(Node.struct(Map.of(ONLY, Node.of(only))), () -> {});
  }

  public List<String> names() {
    return names;
  }

  /** The name as the file spells it: exactly so, or else in the only other letter case. */
  public Optional<String> find(String name) {
    List<String> alike = names.stream().filter(name::equalsIgnoreCase).toList();
    return alike.contains(name)
        ? Optional.of(name)
        : alike.size() == 1 ? Optional.of(alike.get(0)) : Optional.empty();
  }

  /** One of {@link #names}. Refuses a variable that is not a real array, by its name. */
  public Variable get(String name) throws IOException {
    return top.field(name).numbers(Words.quote(name));
  }

  /** One of {@link #names}, as text. */
  public String text(String name) throws IOException {
    return top.field(name).text(Words.quote(name));
  }

  /** The arrays at a {@link VariablePath path}. */
  public List<VariablePath.Found> select(String path) throws IOException {
    boolean fromRoot =
        VariablePath.firstField(top, path).isEmpty()
            && VariablePath.firstField(root, path).isPresent();
    return VariablePath.follow(fromRoot ? root : top, path);
  }

  /** The array at a path. Only whole arrays may be complex, or have more than two dimensions. */
  public ComplexArray complex(String path) throws IOException {
    Node node = VariablePath.firstField(top, path).isPresent() ? top : root;
    String rest = path;
    for (Optional<String> field = VariablePath.firstField(node, rest);
        field.isPresent();
        field = VariablePath.firstField(node, rest)) {
      node = node.field(field.get());
      rest = rest.replaceFirst("^[./]", "").substring(field.get().length());
    }
    if (rest.isEmpty() && node.fields().isEmpty()) {
      return node.complex(Words.quote(path));
    }
    List<VariablePath.Found> found = select(path);
    Require.that(
        found.size() == 1, Words.quote(path) + " must be one array, but is " + found.size());
    return ComplexArray.of(found.get(0).variable());
  }

  /** The real arrays, also those inside structs, by their paths. */
  public List<VariablePath.Found> arrays() throws IOException {
    return VariablePath.arrays(top, "");
  }

  @Override
  public void close() throws IOException {
    resource.close();
  }

  public static InvalidInputException notReal(String name) {
    return new InvalidInputException(name + " is complex; only real data are supported");
  }

  /**
   * Rows and columns of a shape; a vector becomes a column, and dimensions of 1 beyond the second
   * are dropped.
   */
  public static int[] shape(String name, long... dimensions) {
    long[] kept =
        dimensions.length > 2
            ? Arrays.stream(dimensions).filter(size -> size != 1).toArray()
            : dimensions;
    if (kept.length > 2) {
      throw new InvalidInputException(
          name + " has " + kept.length + " dimensions; it must be a vector or a matrix");
    }
    if (Arrays.stream(kept).anyMatch(size -> size < 0 || size > Memory.LARGEST_ARRAY)) {
      throw new InvalidInputException(
          name
              + " claims the size "
              + Arrays.toString(dimensions)
              + "; the limit is "
              + Memory.LARGEST_ARRAY
              + " entries");
    }
    return new int[] {kept.length > 0 ? (int) kept[0] : 1, kept.length > 1 ? (int) kept[1] : 1};
  }
}
