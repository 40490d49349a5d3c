package org.phdmd.models.systems;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.checks.Require;
import org.phdmd.core.options.Description;
import org.phdmd.core.system.LtiSystem;

/**
 * Gas in a network of pipes, with a ∂p/∂t = −∂m/∂x and b ∂m/∂t = −∂p/∂x − d·m on each edge. The
 * pressure p is constant on each element, and the flow m continuous and linear. The state has the
 * pressures and then the flows of each edge in turn, and last the pressures at the vertices, which
 * make the flows balance there.
 *
 * <p>A vertex with one edge is a port. At one of kind p the input is the pressure and the output
 * the inflow, and at one of kind m it is the other way round. The ports of kind p come first.
 *
 * <p>Egger, Kugler, Liljegren-Sailer, Marheineke, Mehrmann, 2018, as in the collection
 * PortHamiltonianBenchmarkSystems.jl.
 */
public record WaveNetwork(
    @Description("a network of the collection; pipe if no edges are given")
        @Nullable Network network,
    @Description("in place of network: your own list of {from, to, length, elements, a, b, d}")
        @Nullable List<Edge> edges,
    @Description("p or m for each vertex with one edge, by ascending number")
        @Nullable List<Boundary> boundaries,
    @Description("the number of elements on every edge, in place of their own")
        @Nullable Integer elements)
    implements Benchmark {
  /** The networks of the collection. */
  public enum Network {
    PIPE,
    FORK,
    DIAMOND
  }

  /** Whether the pressure or the flow is the input at a port. */
  public enum Boundary {
    P,
    M
  }

  /** One pipe. */
  public record Edge(
      @Description("the number of the vertex at which the pipe starts") int from,
      @Description("the number of the vertex at which the pipe ends") int to,
      @Description("the length of the pipe") double length,
      @Description("the number of elements") int elements,
      @Description("the factor of the pressure's rate") double a,
      @Description("the factor of the flow's rate") double b,
      @Description("the friction") double d) {
    public Edge {
      Require.option(from != to, "to", "must be another vertex than from");
      Require.positive("length", length);
      Require.atLeast("elements", elements, 1);
      Require.positive("a", a);
      Require.positive("b", b);
      Require.atLeast("d", d, 0);
    }

    /** The single pipe. */
    public Edge() {
      this(1, 2, 1, 10, 1, 1, 1);
    }

    private static Edge ofDiamond(int from, int to, boolean wide) {
      return wide
          ? new Edge(from, to, 1, 500, 4, 0.25, 1.0 / 80)
          : new Edge(from, to, 1, 500, 1, 1, 0.1);
    }

    /** The time that a wave takes along it. */
    private double travel() {
      return length * Math.sqrt(a * b);
    }
  }

  public WaveNetwork {
    Require.option(
        network == null || edges == null, "edges", "take the place of network; give one of them");
    Require.option(edges == null || !edges.isEmpty(), "edges", "must list at least one edge");
    if (elements != null) {
      Require.atLeast("elements", elements, 1);
    }
    if (edges != null || boundaries != null) {
      List<Integer> ends = ends(edges != null ? edges : edgesOf(network));
      Require.option(
          boundaries != null ? boundaries.size() == ends.size() : ends.isEmpty(),
          "boundaries",
          "must have p or m for each vertex with one edge, and those are " + ends);
    }
  }

  public WaveNetwork() {
    this(null, null, null, null);
  }

  public WaveNetwork(Network network) {
    this(network, null, null, null);
  }

  private static List<Edge> edgesOf(@Nullable Network network) {
    return switch (network == null ? Network.PIPE : network) {
      case PIPE -> List.of(new Edge());
      case FORK ->
          List.of(
              new Edge(1, 4, 2, 40, 1, 1, 1),
              new Edge(4, 2, 1, 30, 1, 1, 1),
              new Edge(4, 3, 10, 90, 1, 1, 1));
      case DIAMOND ->
          List.of(
              Edge.ofDiamond(1, 3, true),
              Edge.ofDiamond(3, 4, true),
              Edge.ofDiamond(3, 5, false),
              Edge.ofDiamond(4, 5, false),
              Edge.ofDiamond(4, 6, false),
              Edge.ofDiamond(5, 6, true),
              Edge.ofDiamond(6, 2, true));
    };
  }

  private List<Edge> pipes() {
    return (edges != null ? edges : edgesOf(network))
        .stream()
            .map(
                edge ->
                    elements == null
                        ? edge
                        : new Edge(
                            edge.from, edge.to, edge.length, elements, edge.a, edge.b, edge.d))
            .toList();
  }

  /** How many edges meet at each vertex, by ascending number. */
  private static Map<Integer, Long> degrees(List<Edge> pipes) {
    return pipes.stream()
        .flatMap(edge -> Stream.of(edge.from, edge.to))
        .collect(Collectors.groupingBy(vertex -> vertex, TreeMap::new, Collectors.counting()));
  }

  private static List<Integer> ends(List<Edge> pipes) {
    return degrees(pipes).entrySet().stream()
        .filter(vertex -> vertex.getValue() == 1)
        .map(Map.Entry::getKey)
        .toList();
  }

  /** The ports of that kind. In the collection's networks, the last is of kind m. */
  private List<Integer> ends(Boundary kind) {
    List<Integer> all = ends(pipes());
    return IntStream.range(0, all.size())
        .filter(
            k ->
                kind
                    == (boundaries != null
                        ? boundaries.get(k)
                        : k + 1 < all.size() ? Boundary.P : Boundary.M))
        .mapToObj(all::get)
        .toList();
  }

  @Override
  public double order() {
    return storingStates() + degrees(pipes()).size() - ends(Boundary.P).size();
  }

  private double storingStates() {
    return pipes().stream().mapToDouble(edge -> 2.0 * edge.elements + 1).sum();
  }

  @Override
  public boolean isSparse() {
    return true;
  }

  @Override
  public LtiSystem build() {
    List<Integer> pressures = ends(Boundary.P);
    List<Integer> flows = ends(Boundary.M);
    List<Integer> balanced =
        degrees(pipes()).keySet().stream().filter(vertex -> !pressures.contains(vertex)).toList();
    int multipliers = (int) storingStates();
    Assembly all = new Assembly((int) order(), pressures.size() + flows.size());
    int first = 0;
    for (Edge edge : pipes()) {
      int flow = first + edge.elements;
      double width = edge.length / edge.elements;
      for (int k = 0; k < edge.elements; k++) {
        all.store(first + k, first + k, edge.a * width);
        all.couple(first + k, flow + k, 1);
        all.couple(first + k, flow + k + 1, -1);
        for (int entry = 0; entry < 4; entry++) {
          double mass = width / (entry / 2 == entry % 2 ? 3 : 6);
          all.store(flow + k + entry / 2, flow + k + entry % 2, edge.b * mass);
          all.dissipate(flow + k + entry / 2, flow + k + entry % 2, edge.d * mass);
        }
      }
      for (int vertex : List.of(edge.from, edge.to)) {
        int state = vertex == edge.from ? flow : flow + edge.elements;
        double inwards = vertex == edge.from ? 1 : -1;
        if (pressures.contains(vertex)) {
          all.drive(state, pressures.indexOf(vertex), inwards);
        } else {
          all.couple(state, multipliers + Collections.binarySearch(balanced, vertex), inwards);
        }
      }
      first = flow + edge.elements + 1;
    }
    IntStream.range(0, flows.size())
        .forEach(
            k -> all.drive(multipliers + balanced.indexOf(flows.get(k)), pressures.size() + k, 1));
    return all.descriptor();
  }

  /** A small network is excited up to its fastest mode, and a large one up to about its tenth. */
  @Override
  public Optional<Excitation> excitation() {
    double travel = pipes().stream().mapToDouble(Edge::travel).sum();
    double fastest =
        pipes().stream()
            .mapToDouble(edge -> Math.sqrt(12) * edge.elements / edge.travel())
            .max()
            .orElseThrow();
    return Optional.of(
        Excitation.between(
                ends(pipes()).size(),
                1 / travel,
                storingStates() <= 40 ? 1.2 * fastest : 10 * Math.PI / travel)
            .withOrderUpTo(40, storingStates()));
  }
}
