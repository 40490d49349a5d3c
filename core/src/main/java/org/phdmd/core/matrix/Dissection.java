package org.phdmd.core.matrix;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * An order of elimination with little fill, by nested dissection along the levels of a
 * breadth-first search (George and Liu, SIAM J. Numer. Anal. 15, 1978). EJML has no ordering, and
 * that of ojAlgo left four times the fill on our meshes.
 */
final class Dissection {
  /** A part of at most so many nodes is not cut. */
  private static final int LEAF = 12;

  /** A cut leaves at least this share of a part on each side, if it can. */
  private static final double BALANCE = 0.3;

  /**
   * A node with more neighbours than this times the root of their number would join all levels, and
   * so comes last.
   */
  private static final int HUB = 10;

  private final int[] starts;
  private final int[] neighbours;
  private final boolean[] placed;
  private final int[] order;
  private final int[] queue;
  private final int[] level;
  private final int[] seenIn;
  private int searches;

  /** The order is filled from its end. */
  private int left;

  private Dissection(SparseMatrix a) {
    int n = a.rows();
    SparseMatrix.Builder pattern = new SparseMatrix.Builder(n, n);
    a.forEach(
        (i, j, value) -> {
          pattern.add(i, j, 1);
          pattern.add(j, i, 1);
        });
    SparseMatrix graph = pattern.build();
    starts = graph.starts;
    neighbours = graph.rowOf;
    placed = new boolean[n];
    order = new int[n];
    queue = new int[n];
    level = new int[n];
    seenIn = new int[n];
    left = n;
  }

  /** The rows and columns of a square matrix, in the order in which to eliminate them. */
  static int[] of(SparseMatrix a) {
    Dissection work = new Dissection(a);
    int n = a.rows();
    IntStream.range(0, n)
        .filter(node -> work.starts[node + 1] - work.starts[node] > HUB * Math.sqrt(n))
        .forEach(work::place);
    for (int node = 0; node < n; node++) {
      while (!work.placed[node]) {
        work.cut(node);
      }
    }
    return work.order;
  }

  private void place(int node) {
    placed[node] = true;
    order[--left] = node;
  }

  /** Lists the part of a node by levels in the queue, and returns its size. */
  private int search(int root) {
    int size = 1;
    queue[0] = root;
    level[root] = 0;
    seenIn[root] = ++searches;
    for (int next = 0; next < size; next++) {
      int node = queue[next];
      for (int k = starts[node]; k < starts[node + 1]; k++) {
        int other = neighbours[k];
        if (!placed[other] && seenIn[other] != searches) {
          seenIn[other] = searches;
          level[other] = level[node] + 1;
          queue[size++] = other;
        }
      }
    }
    return size;
  }

  /**
   * Places a separator of the node's part, which is thus eliminated after all that it separates.
   */
  private void cut(int node) {
    int size = search(node);
    if (size > LEAF) {
      search(queue[size - 1]);
      search(queue[size - 1]);
    }
    int depth = level[queue[size - 1]];
    if (size <= LEAF || depth < 2) {
      Arrays.stream(queue, 0, size).forEach(this::place);
      return;
    }
    int[] before = new int[depth + 2];
    int[] widths = new int[depth + 1];
    for (int k = 0; k < size; k++) {
      before[level[queue[k]] + 1] = k + 1;
      widths[level[queue[k]]] += leadsOn(queue[k]) ? 1 : 0;
    }
    int best = Math.max(1, Math.min(depth - 1, level[queue[size / 2]]));
    for (int each = 1; each < depth; each++) {
      if (before[each] >= BALANCE * size
          && size - before[each + 1] >= BALANCE * size
          && widths[each] < widths[best]) {
        best = each;
      }
    }
    Arrays.stream(queue, before[best], before[best + 1]).filter(this::leadsOn).forEach(this::place);
  }

  /** Whether a node has a neighbour on the next level. */
  private boolean leadsOn(int node) {
    for (int k = starts[node]; k < starts[node + 1]; k++) {
      if (!placed[neighbours[k]] && level[neighbours[k]] > level[node]) {
        return true;
      }
    }
    return false;
  }
}
