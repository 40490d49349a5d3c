package org.phdmd.core.internal.formats.hdf5;

import io.jhdf.Constants;
import io.jhdf.api.Dataset;
import io.jhdf.object.datatype.CompoundDataType;
import io.jhdf.object.datatype.CompoundDataType.CompoundDataMember;
import io.jhdf.object.datatype.Reference;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.files.FileAccess;
import org.phdmd.core.internal.formats.ComplexArray;
import org.phdmd.core.internal.formats.Container;
import org.phdmd.core.internal.formats.Node;
import org.phdmd.core.internal.formats.Variable;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.text.Words;

/** A group or a dataset, with what MATLAB and Octave mean by it. */
final class Hdf5Node implements Node {
  private static final int MOST_SOFT_LINKS = 16;

  private final Hdf5File file;
  private final long address;
  private final Hdf5Object object;
  private final Map<String, Links.Link> links;
  private final boolean reversed;

  private Hdf5Node(Hdf5File file, long address, boolean reversed) {
    this.file = file;
    this.address = address;
    object = new Hdf5Object(file.storage, address);
    links = Links.of(object);
    this.reversed =
        reversed
            || attribute("MATLAB_class").isPresent()
            || attribute("OCTAVE_NEW_FORMAT").isPresent();
  }

  static Node root(Hdf5File file) throws IOException {
    try {
      return Hdf5File.attempt(
          "the file", () -> new Hdf5Node(file, file.file.getAddress(), file.reversed));
    } catch (IOException | InvalidInputException e) {
      file.file.close();
      throw e;
    }
  }

  /** An object that cannot be opened is refused only when its numbers are asked for. */
  private Node open(long target) throws IOException {
    try {
      return Hdf5File.attempt("", () -> new Hdf5Node(file, target, reversed).meaning());
    } catch (InvalidInputException e) {
      return Node.refused(String.valueOf(e.getMessage()).strip());
    }
  }

  private Optional<String> attribute(String name) {
    return object.attribute(name);
  }

  private Node meaning() throws IOException {
    String kind = attribute("MATLAB_class").orElse("");
    if (attribute("MATLAB_object_decode").isPresent()) {
      return Node.matlabObject(kind);
    }
    if (attribute("OCTAVE_NEW_FORMAT").isPresent()) {
      String type = field("type").text("type");
      return type.matches("(float |u?int\\d+ |bool )?(scalar|matrix)|bool|(scalar )?struct")
          ? field("value")
          : Node.refused(
              "is of Octave's type "
                  + Words.quote(type)
                  + ", which is not read from HDF5; save it with save -v7");
    }
    if (attribute("MATLAB_empty").isPresent()) {
      return this;
    }
    if (object.isDataset() && object.type() instanceof Reference) {
      Memory.require(100.0 * object.space().getTotalLength(), "a list of this many objects");
      // MATLAB counts elements by columns, and others by rows.
      double[] addresses = array("a list").dense(!reversed).toArray();
      return Node.list(
          Arrays.stream(addresses)
              .<Node>mapToObj(each -> new Deferred(() -> open((long) each)))
              .toList());
    }
    if (object.isDataset() && object.type() instanceof CompoundDataType compound) {
      return record(compound);
    }
    return kind.equals("struct") && isStructArray() ? structArray() : this;
  }

  /** The fields of a table of records are arrays of their own. */
  private Node record(CompoundDataType compound) {
    Map<String, Node> members = new LinkedHashMap<>();
    for (CompoundDataMember member : compound.getMembers()) {
      members.put(
          member.getName(),
          new Node() {
            @Override
            public Variable numbers(String name) throws IOException {
              return Hdf5File.attempt(
                  name,
                  () ->
                      new Hdf5Array(
                          object, name, member.getDataType(), member.getOffset(), reversed));
            }
          });
    }
    return String.join(" ", members.keySet()).matches("r i|real imag|re im")
        ? new Node() {
          @Override
          public Variable numbers(String name) {
            throw Container.notReal(name);
          }

          @Override
          public ComplexArray complex(String name) throws IOException {
            return Hdf5File.attempt(
                name,
                () -> {
                  List<double[]> parts = new ArrayList<>();
                  for (CompoundDataMember member : compound.getMembers()) {
                    parts.add(
                        Hdf5Array.flat(object, name, member.getDataType(), member.getOffset()));
                  }
                  long[] stored = object.space().getDimensionsAsLong();
                  return new ComplexArray(
                      IntStream.range(0, stored.length)
                          .mapToLong(k -> stored[reversed ? stored.length - 1 - k : k])
                          .toArray(),
                      parts.get(0),
                      parts.get(1),
                      reversed);
                });
          }
        }
        : Node.struct(members);
  }

  /** Its fields are lists of references that, unlike cell arrays, have no class. */
  private boolean isStructArray() {
    return links.values().stream()
        .limit(1)
        .map(link -> new Hdf5Object(file.storage, link.address()))
        .anyMatch(
            first ->
                first.isDataset()
                    && first.type() instanceof Reference
                    && first.attribute("MATLAB_class").isEmpty());
  }

  private Node structArray() throws IOException {
    List<Map<String, Node>> structs = new ArrayList<>();
    for (String name : links.keySet()) {
      List<Node> values = field(name).elements();
      for (int k = 0; k < values.size(); k++) {
        if (k == structs.size()) {
          structs.add(new LinkedHashMap<>());
        }
        structs.get(k).put(name, values.get(k));
      }
    }
    return Node.list(structs.stream().map(Node::struct).toList());
  }

  /** MATLAB's own groups start with #. */
  @Override
  public List<String> fields() throws IOException {
    return Hdf5File.attempt(
        "a group",
        () ->
            attribute("MATLAB_sparse").isPresent()
                ? List.of()
                : links.keySet().stream().filter(name -> !name.startsWith("#")).toList());
  }

  @Override
  public Node field(String field) throws IOException {
    return follow(field, 0);
  }

  private Node follow(String field, int softLinks) throws IOException {
    Links.Link link = links.get(field);
    if (link == null || softLinks > MOST_SOFT_LINKS) {
      return Node.refused("is a link that leads nowhere");
    }
    if (link.address() != Constants.UNDEFINED_ADDRESS) {
      return open(link.address());
    }
    if (link.path().isEmpty()) {
      return Node.refused("is a link to another file, which is not followed; name that file");
    }
    Node node = link.path().startsWith("/") ? root(file) : this;
    for (String step : link.path().split("/", -1)) {
      if (!step.isEmpty() && !step.equals(".")) {
        node =
            node instanceof Hdf5Node group
                ? group.follow(step, softLinks + 1)
                : node.fields().contains(step)
                    ? node.field(step)
                    : Node.refused("is a link that leads nowhere");
      }
    }
    return node;
  }

  @Override
  public Variable numbers(String name) throws IOException {
    return Hdf5File.attempt(
        name,
        () -> {
          if (!attribute("MATLAB_class")
              .orElse("double")
              .matches("double|single|logical|u?int\\d+")) {
            return Node.super.numbers(name);
          }
          Optional<String> rows = attribute("MATLAB_sparse");
          if (rows.isPresent()) {
            double[] starts = vector(name, "jc");
            return Variable.Sparse.compressed(
                Integer.parseInt(rows.get()),
                starts.length - 1,
                false,
                starts,
                vector(name, "ir"),
                vector(name, "data"));
          }
          Variable values = array(name);
          if (attribute("MATLAB_empty").isPresent()) {
            double[] size = values.dense(false).toArray();
            return Variable.of(
                size[0] * size[1] == 0
                    ? Matrix.zeros((int) size[0], (int) size[1])
                    : Matrix.zeros(0, 0));
          }
          return values;
        });
  }

  private Variable array(String name) throws IOException {
    return object.isDataset()
        ? new Hdf5Array(object, name, object.type(), 0, reversed)
        : Node.super.numbers(name);
  }

  private double[] vector(String name, String part) throws IOException {
    return links.containsKey(part)
        ? field(part).numbers(name).dense(false).toArray()
        : new double[0];
  }

  @Override
  public String text(String name) throws IOException {
    return Hdf5File.attempt(
        name,
        () -> {
          if (object.isDataset()
              && object.type().getJavaType() == String.class
              && object.space().getDimensionsAsLong().length == 0) {
            return String.valueOf(((Dataset) file.file.getNodeByAddress(address)).getData());
          }
          if (!attribute("MATLAB_class").orElse("").equals("char")) {
            return Node.super.text(name);
          }
          return attribute("MATLAB_empty").isPresent()
              ? ""
              : Node.text(array(name).dense(true).toArray());
        });
  }

  @Override
  public String unit() throws IOException {
    return Hdf5File.attempt(
        "a unit",
        () ->
            Stream.of("units", "unit", "Units", "Unit")
                .flatMap(name -> attribute(name).stream())
                .findFirst()
                .orElse("")
                .strip());
  }

  /** An object behind a reference, which is opened when it is first asked about. */
  private record Deferred(FileAccess.Reading<Node> target) implements Node {
    @Override
    public List<String> fields() throws IOException {
      return target.run().fields();
    }

    @Override
    public Node field(String field) throws IOException {
      return target.run().field(field);
    }

    @Override
    public List<Node> elements() throws IOException {
      return target.run().elements();
    }

    @Override
    public Variable numbers(String name) throws IOException {
      return target.run().numbers(name);
    }

    @Override
    public String text(String name) throws IOException {
      return target.run().text(name);
    }
  }
}
