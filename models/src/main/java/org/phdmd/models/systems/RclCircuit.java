package org.phdmd.models.systems;

import java.util.Optional;
import org.phdmd.core.checks.Require;
import org.phdmd.core.options.Description;
import org.phdmd.core.system.LtiSystem;

/**
 * The modified nodal analysis of a ladder of n cells, with the 2n + 1 node voltages, the n currents
 * of the inductors and the current of the source as its state. Resistor i joins the nodes 2i − 1
 * and 2i, and inductor i the nodes 2i and 2i + 1. Capacitors lead from the nodes 3, 5, …, 2n − 1 to
 * ground, and a resistor from the last node. The input is the voltage at node 1, and the output the
 * current into it.
 *
 * <p>Freund, 2008, as in the collection PortHamiltonianBenchmarkSystems.jl.
 */
public record RclCircuit(
    @Description("number of sections; there are 3 states for each, and 2 more") int cells,
    @Description("1 puts a resistor from the source to ground, and 2 a capacitor") int index,
    @Description("the resistance of each resistor") double resistance,
    @Description("the capacitance of each capacitor") double capacitance,
    @Description("the inductance of each inductor") double inductance)
    implements Benchmark {
  public RclCircuit {
    Require.atLeast("cells", cells, 1);
    Require.option(index == 1 || index == 2, "index", "must be 1 or 2, but is " + index);
    Require.positive("resistance", resistance);
    Require.positive("capacitance", capacitance);
    Require.positive("inductance", inductance);
  }

  public RclCircuit() {
    this(500, 1);
  }

  public RclCircuit(int cells, int index) {
    this(cells, index, 0.2, 1, 1);
  }

  @Override
  public double order() {
    return 3.0 * cells + 2;
  }

  @Override
  public boolean isSparse() {
    return true;
  }

  @Override
  public LtiSystem build() {
    int nodes = 2 * cells + 1;
    int source = nodes + cells;
    Assembly circuit = new Assembly(source + 1, 1);
    for (int cell = 0; cell < cells; cell++) {
      int node = 2 * cell;
      for (int k = 0; k < 4; k++) {
        circuit.dissipate(node + k / 2, node + k % 2, (k / 2 == k % 2 ? 1 : -1) / resistance);
      }
      circuit.store(nodes + cell, nodes + cell, inductance);
      circuit.couple(nodes + cell, node + 1, 1);
      circuit.couple(nodes + cell, node + 2, -1);
      if (cell > 0 || index == 2) {
        circuit.store(node, node, capacitance);
      } else {
        circuit.dissipate(node, node, 1 / resistance);
      }
    }
    circuit.dissipate(nodes - 1, nodes - 1, 1 / resistance);
    circuit.couple(0, source, 1);
    circuit.drive(source, 0, 1);
    return circuit.descriptor();
  }

  @Override
  public Optional<Excitation> excitation() {
    return Optional.of(
        Cells.excitation(1, cells, 2 / Math.sqrt(inductance * capacitance), 2.0 * cells - 1));
  }
}
