package org.phdmd.core.internal.formats;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.text.Words;

/**
 * A variable of a file, or a part of one: an array, text, a struct or group, or a list of these. It
 * is read only as far as it is asked about, so one that nobody asks for may be anything. A {@code
 * name} argument is for messages.
 */
public interface Node {
  /** The fields of a struct, or the members of a group. */
  default List<String> fields() throws IOException {
    return List.of();
  }

  /** One of {@link #fields}. */
  default Node field(String field) throws IOException {
    throw new IllegalArgumentException(field);
  }

  /** The elements of a cell array, or of an array of several structs. */
  default List<Node> elements() throws IOException {
    return List.of();
  }

  /** Refuses anything but a real array. */
  default Variable numbers(String name) throws IOException {
    throw new InvalidInputException(name + " is not a numeric array");
  }

  /** A real or complex array. Not all formats have more than two dimensions. */
  default ComplexArray complex(String name) throws IOException {
    return ComplexArray.of(numbers(name));
  }

  default String text(String name) throws IOException {
    throw new InvalidInputException(name + " must be text");
  }

  /** The unit that the file attaches to the array; empty if none. */
  default String unit() throws IOException {
    return "";
  }

  static Node of(Variable variable) {
    return new Node() {
      @Override
      public Variable numbers(String name) {
        return variable;
      }
    };
  }

  static Node struct(Map<String, Node> members) {
    return new Node() {
      @Override
      public List<String> fields() {
        return List.copyOf(members.keySet());
      }

      @Override
      public Node field(String field) {
        return requireNonNull(members.get(field));
      }
    };
  }

  static Node list(List<Node> items) {
    return new Node() {
      @Override
      public List<Node> elements() {
        return items;
      }
    };
  }

  /** Something valid that is not read. The complaint follows its name. */
  static Node refused(String complaint) {
    return new Node() {
      @Override
      public Variable numbers(String name) {
        throw new InvalidInputException(name + " " + complaint);
      }
    };
  }

  /** An object whose layout MATLAB does not document. */
  static Node matlabObject(String className) {
    return refused(
        "is a MATLAB object of the class "
            + Words.quote(className)
            + ", which only MATLAB can read; save its data as plain arrays or a struct");
  }

  /** Text from UTF-16 units or code points. */
  static String text(double[] codes) {
    StringBuilder text = new StringBuilder();
    for (double code : codes) {
      text.appendCodePoint(Character.isValidCodePoint((int) code) ? (int) code : 0xFFFD);
    }
    return text.toString();
  }
}
