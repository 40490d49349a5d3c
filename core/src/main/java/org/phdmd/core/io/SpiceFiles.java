package org.phdmd.core.io;

import java.nio.file.Path;
import java.util.stream.IntStream;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.checks.Require;
import org.phdmd.core.data.Channel;
import org.phdmd.core.data.Channels;
import org.phdmd.core.files.FileAccess;
import org.phdmd.core.files.Pipes;
import org.phdmd.core.internal.realization.Realization;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.Decoupling;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.core.text.Digits;
import org.phdmd.core.text.Words;

/**
 * Models as SPICE subcircuits, {@code .subckt NAME p1 … pm ref}, with port k between pin k and ref.
 * Only the elements R, C, V, E, F and G are used, which ngspice and LTspice read alike, and each
 * number has all its digits.
 *
 * <p>Each state is the voltage of a capacitor that controlled sources charge. A discrete model is
 * taken to continuous time by the bilinear transform. Disturbances, offsets and sensors are left
 * out.
 */
public final class SpiceFiles {
  /** Each file begins with this. */
  public static final String OPENING = "* A model from phdmd";

  private final StringBuilder text = new StringBuilder();
  private final Form form;

  /** What a port's input and output are. */
  public enum Form {
    /** The input is the current into the pin, and the output its voltage. */
    IMPEDANCE,
    /** The other way round. */
    ADMITTANCE
  }

  private SpiceFiles(Form form) {
    this.form = form;
  }

  /**
   * An admittance if all inputs are in volts or all outputs in amperes, and otherwise an impedance.
   */
  public static Form formOf(Model model) {
    return model.channels().areOfAdmittance() ? Form.ADMITTANCE : Form.IMPEDANCE;
  }

  /** Replaces the file in one step. The subcircuit is named after it. */
  public static void write(Path file, Model model, Form form) {
    FileAccess.replace(file, FileAccess.text(() -> text(nameOf(file), model, form)));
  }

  /**
   * The name of a file's subcircuit: its own without the ending, in letters, digits and
   * underscores.
   */
  public static String nameOf(Path file) {
    return Pipes.isStream(file)
        ? "model"
        : plain(String.valueOf(file.getFileName()).replaceFirst("\\.[^.]*$", ""));
  }

  private static String plain(String name) {
    String word = name.replaceAll("[^A-Za-z0-9_]", "_");
    // ngspice replaces the word gnd by the node 0 wherever it stands.
    return word.matches("(?i)(?!gnd$)[a-z].*") ? word : "model_" + word;
  }

  /**
   * The text of a subcircuit of that name.
   *
   * @throws InvalidInputException unless the model has ports and no delay
   */
  public static String text(String name, Model model, Form form) {
    Decoupling parts = model.system().decoupling().dense();
    LtiSystem system = parts.proper().continuous();
    int m = system.inputCount();
    Require.that(
        m > 0 && m == system.outputCount(),
        "a subcircuit needs ports, each an input with an output, but the model has "
            + Words.signals(system.order(), m, system.outputCount()));
    Require.that(
        model.delay() == 0,
        "the model has a delay of "
            + Words.number(model.delay())
            + " s, which a subcircuit of its ports cannot hold");
    SpiceFiles file = new SpiceFiles(form);
    file.describe(model);
    file.text.append(".subckt ").append(plain(name));
    IntStream.rangeClosed(1, m).forEach(port -> file.text.append(" p").append(port));
    file.text.append(" ref\n");
    Realization realization = Realization.of(system);
    file.circuit(system instanceof PortHamiltonianSystem ? realization : realization.balanced());
    file.termInS(parts.improper());
    return file.text.append(".ends ").append(plain(name)).append('\n').toString();
  }

  private void describe(Model model) {
    text.append(OPENING)
        .append(", as an ")
        .append(
            form == Form.IMPEDANCE
                ? "impedance: currents in, voltages out"
                : "admittance: voltages in, currents out")
        .append(".\n");
    Channels channels = model.channels();
    for (int port = 0;
        port < Math.min(channels.inputs().size(), channels.outputs().size());
        port++) {
      text.append("* Port ")
          .append(port + 1)
          .append(": input ")
          .append(comment(channels.inputs().get(port)))
          .append(", output ")
          .append(comment(channels.outputs().get(port)))
          .append(".\n");
    }
  }

  /** Simulators give a meaning to line breaks, backslashes, braces and more, even in comments. */
  private static String comment(Channel channel) {
    return channel.toString().replaceAll("[^A-Za-z0-9 _./()\\[\\]^+-]", "?");
  }

  /**
   * Each state's equation is divided by its rate, and the states are scaled to the size of the
   * inputs, so that the simulator's absolute tolerances suit any units.
   */
  private void circuit(Realization system) {
    double scale =
        system.b().norm() > 0 && system.a().norm() > 0
            ? Math.scalb(1.0, Math.getExponent(system.a().norm() / system.b().norm()))
            : 1;
    double[] rates =
        Vectors.map(
            Matrix.beside(system.a(), system.b().times(scale)).rowNorms(),
            rate -> rate > 0 ? Math.scalb(1.0, Math.getExponent(rate)) : 1);
    Matrix a = system.a().scaleRows(Vectors.reciprocals(rates));
    Matrix b = system.b().times(scale).scaleRows(Vectors.reciprocals(rates));
    for (int i = 0; i < system.order(); i++) {
      String node = "x" + (i + 1);
      int row = i;
      // Each node gets a resistor, or LTspice would take it for floating.
      boolean damped = a.get(i, i) < -Vectors.EPSILON;
      element("C" + node, node + " ref", 1 / rates[i]);
      element("R" + node, node + " ref", damped ? -1 / a.get(i, i) : 1);
      feed(
          node,
          "ref " + node,
          Vectors.of(a.columns(), j -> j != row ? a.get(row, j) : damped ? 0 : a.get(row, j) + 1),
          b.row(i));
    }
    for (int port = 1; port <= system.d().rows(); port++) {
      double[] c = Vectors.map(system.c().row(port - 1), value -> value / scale);
      double[] d = system.d().row(port - 1);
      if (form == Form.IMPEDANCE) {
        text.append(
            "Vp%1$d p%1$d q%1$d 0\nEp%1$d q%1$d ref y%1$d ref 1\nRy%1$d y%1$d ref 1\n"
                .replace("%1$d", String.valueOf(port)));
        feed("y" + port, "ref y" + port, c, d);
      } else {
        feed("p" + port, "p" + port + " ref", c, d);
      }
    }
  }

  /** A current from the first of two nodes to the second, for the states and for the inputs. */
  private void feed(String name, String nodes, double[] ofStates, double[] ofInputs) {
    for (int j = 1; j <= ofStates.length; j++) {
      element("G" + name + "_x" + j, nodes + " x" + j + " ref", ofStates[j - 1]);
    }
    for (int j = 1; j <= ofInputs.length; j++) {
      element(
          (form == Form.IMPEDANCE ? "F" : "G") + name + "_p" + j,
          nodes + (form == Form.IMPEDANCE ? " Vp" + j : " p" + j + " ref"),
          ofInputs[j - 1]);
    }
  }

  /**
   * Adds L u̇ to the outputs. A copy of each input drives a capacitor, whose current a source of 0
   * V senses.
   */
  private void termInS(Matrix improper) {
    for (int input = 1; input <= improper.columns(); input++) {
      double[] column = improper.column(input - 1);
      double size = Vectors.maxAbs(column);
      if (size == 0) {
        continue;
      }
      String copy =
          form == Form.IMPEDANCE
              ? "Fu# ref u# Vp# 1\nRu# u# ref 1\nEs# s# ref u# ref 1\n"
              : "Es# s# ref p# ref 1\n";
      text.append((copy + "Vs# t# ref 0\n").replace("#", String.valueOf(input)));
      element("Cs" + input, "s" + input + " t" + input, size);
      for (int port = 1; port <= column.length; port++) {
        element(
            "Fs" + port + "_p" + input,
            (form == Form.IMPEDANCE ? "ref y" + port : "p" + port + " ref") + " Vs" + input,
            column[port - 1] / size);
      }
    }
  }

  private void element(String name, String nodes, double value) {
    if (value != 0) {
      text.append(name)
          .append(' ')
          .append(nodes)
          .append(' ')
          .append(Digits.exact(value))
          .append('\n');
    }
  }
}
