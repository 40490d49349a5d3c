package org.phdmd.core.internal.pencil;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.SparseMatrix;

/**
 * Rows and columns of a matrix that share no entry with any others. Both lists ascend, and one of
 * them may be empty.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record IndependentBlock(int[] rows, int[] columns) {
  /** The smallest such blocks, which together have each row and column once. */
  public static List<IndependentBlock> all(Matrix a) {
    int n = a.rows();
    int[] parents = IntStream.range(0, n + a.columns()).toArray();
    SparseMatrix.from(a).forEach((i, j, value) -> parents[root(parents, i)] = root(parents, n + j));
    Map<Integer, List<Integer>> members = new LinkedHashMap<>();
    for (int node = 0; node < parents.length; node++) {
      members.computeIfAbsent(root(parents, node), root -> new ArrayList<>()).add(node);
    }
    return members.values().stream()
        .map(
            nodes ->
                new IndependentBlock(
                    nodes.stream().mapToInt(node -> node).filter(node -> node < n).toArray(),
                    nodes.stream().mapToInt(node -> node - n).filter(node -> node >= 0).toArray()))
        .toList();
  }

  private static int root(int[] parents, int node) {
    int at = node;
    while (parents[at] != at) {
      parents[at] = parents[parents[at]];
      at = parents[at];
    }
    return at;
  }
}
