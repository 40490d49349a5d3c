package org.phdmd.core.internal.formats.hdf5;

import io.jhdf.Constants;
import io.jhdf.ObjectHeader;
import io.jhdf.api.Attribute;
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
import java.util.stream.Stream;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.internal.Memory;
import org.phdmd.core.internal.Words;
import org.phdmd.core.internal.formats.FileAccess;
import org.phdmd.core.internal.formats.Node;
import org.phdmd.core.internal.formats.Variable;
import org.phdmd.core.matrix.Matrix;

/** A group or a dataset, with what MATLAB and Octave mean by it. */
final class Hdf5Node implements Node {
  private static final int MOST_SOFT_LINKS = 16;

  private final Hdf5File file;
  private final io.jhdf.api.Node object;
  private final Map<String, Links.Link> links;
  private final boolean reversed;

  private Hdf5Node(Hdf5File file, long address, boolean reversed) {
    this.file = file;
    ObjectHeader header = ObjectHeader.readObjectHeader(file.storage, address);
    object = file.file.getNodeByAddress(address);
    links = Links.of(file.storage, header);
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
  private Node open(long address) throws IOException {
    try {
      return Hdf5File.attempt("", () -> new Hdf5Node(file, address, reversed).meaning());
    } catch (InvalidInputException e) {
      return Node.refused(String.valueOf(e.getMessage()).strip());
    }
  }

  private Optional<String> attribute(String name) {
    Attribute attribute = object.getAttribute(name);
    Object value = attribute == null ? null : attribute.getData();
    return Optional.ofNullable(
            value instanceof Object[] several && several.length == 1 ? several[0] : value)
        .map(String::valueOf);
  }

  private Node meaning() throws IOException {
    String kind = attribute("MATLAB_class").orElse("");
    if (attribute("MATLAB_object_decode").isPresent()) {
      return Node.refused(
          "is a MATLAB object of the class "
              + Words.quote(kind)
              + ", which only MATLAB can read; save its data as plain arrays or a struct");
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
    if (object instanceof Dataset dataset && dataset.getDataType() instanceof Reference) {
      Memory.require(Hdf5Array.count(dataset) * 100, "a list of " + dataset.getSize() + " objects");
      long[] addresses =
          dataset.isScalar()
              ? new long[] {((Number) dataset.getData()).longValue()}
              : (long[]) dataset.getDataFlat();
      return Node.list(
          Arrays.stream(addresses)
              .<Node>mapToObj(address -> new Deferred(() -> open(address)))
              .toList());
    }
    if (object instanceof Dataset dataset
        && dataset.getDataType() instanceof CompoundDataType compound) {
      return record(dataset, compound);
    }
    return kind.equals("struct") && isStructArray() ? structArray() : this;
  }

  /** The fields of a table of records are arrays of their own. */
  private Node record(Dataset dataset, CompoundDataType compound) {
    Map<String, Node> members = new LinkedHashMap<>();
    for (CompoundDataMember member : compound.getMembers()) {
      members.put(
          member.getName(),
          new Node() {
            @Override
            public Variable numbers(String name) {
              return new Hdf5Array(
                  file, dataset, name, member.getDataType(), member.getOffset(), reversed);
            }
          });
    }
    return String.join(" ", members.keySet()).matches("r i|real imag|re im")
        ? Node.refused("is complex; only real data are supported")
        : Node.struct(members);
  }

  /** Its fields are lists of references that, unlike cell arrays, have no class. */
  private boolean isStructArray() {
    return !links.isEmpty()
        && file.file.getNodeByAddress(links.values().iterator().next().address())
            instanceof Dataset first
        && first.getDataType() instanceof Reference
        && first.getAttribute("MATLAB_class") == null;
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
    return object instanceof Dataset dataset
        ? new Hdf5Array(file, dataset, name, dataset.getDataType(), 0, reversed)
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
          if (object instanceof Dataset dataset
              && dataset.getJavaType() == String.class
              && dataset.isScalar()) {
            return String.valueOf(dataset.getData());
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
