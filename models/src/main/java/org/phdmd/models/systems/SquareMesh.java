package org.phdmd.models.systems;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.phdmd.core.linalg.Submatrices;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.SparseMatrix;
import org.phdmd.core.numeric.Vectors;

/**
 * P1 finite elements on the unit square, each small square cut from lower left to upper right. The
 * two components of a vector field are numbered side by side at each node.
 *
 * <p>On a mesh that is fixed all round, boundary nodes stay among the unknowns, as in the published
 * matrices: their rows and columns are zero but for a diagonal entry that counts their triangles,
 * and their loads are zero. The divergence is left whole.
 */
final class SquareMesh {
  private final int cells;
  private final double area;
  private final boolean fixed;
  private final List<Triangle> triangles = new ArrayList<>();

  /** The nodes, and the gradient of each node's hat function. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Triangle(int[] nodes, double[][] gradients) {}

  /** An integral over one triangle, for components c and d of the hat functions a and b. */
  private interface Form {
    double of(double[][] gradients, int a, int c, int b, int d);
  }

  /** A side of the square. */
  enum Side {
    LEFT,
    RIGHT,
    BOTTOM,
    TOP
  }

  SquareMesh(int cells, boolean fixedAllRound) {
    this.cells = cells;
    fixed = fixedAllRound;
    area = 0.5 / cells / cells;
    double slope = cells;
    double[][] lower = {{-slope, 0}, {slope, -slope}, {0, slope}};
    double[][] upper = {{0, -slope}, {-slope, slope}, {slope, 0}};
    for (int row = 0; row < cells; row++) {
      for (int corner = row * (cells + 1); corner < row * (cells + 1) + cells; corner++) {
        triangles.add(new Triangle(new int[] {corner, corner + 1, corner + cells + 2}, lower));
        triangles.add(
            new Triangle(new int[] {corner, corner + cells + 1, corner + cells + 2}, upper));
      }
    }
  }

  int nodes() {
    return (cells + 1) * (cells + 1);
  }

  /** ∫ u·v. */
  void mass(int components, SparseMatrix.Visitor target) {
    assemble(components, (g, a, c, b, d) -> c == d ? area / 12 * (a == b ? 2 : 1) : 0, target);
  }

  /** ∫ ∇p·∇q. */
  void laplacian(SparseMatrix.Visitor target) {
    assemble(1, (g, a, c, b, d) -> area * Vectors.dot(g[a], g[b]), target);
  }

  /** ∫ λ div u div v + 2μ ε(u):ε(v). */
  void elasticity(double lambda, double mu, SparseMatrix.Visitor target) {
    assemble(
        2,
        (g, a, c, b, d) ->
            area
                * (lambda * g[a][c] * g[b][d]
                    + mu * g[a][d] * g[b][c]
                    + (c == d ? mu * Vectors.dot(g[a], g[b]) : 0)),
        target);
  }

  /** ∫ q div u, with a row for each q. */
  void divergence(SparseMatrix.Visitor target) {
    for (Triangle triangle : triangles) {
      for (int node : triangle.nodes) {
        for (int k = 0; k < 6; k++) {
          target.visit(
              node, 2 * triangle.nodes[k / 2] + k % 2, area / 3 * triangle.gradients[k / 2][k % 2]);
        }
      }
    }
  }

  /** The load of the constant 1 in each component, as one column. */
  void load(int components, SparseMatrix.Visitor target) {
    for (Triangle triangle : triangles) {
      for (int node : triangle.nodes) {
        for (int c = 0; c < components && !onBoundary(node); c++) {
          target.visit(components * node + c, 0, area / 3);
        }
      }
    }
  }

  private void assemble(int components, Form form, SparseMatrix.Visitor target) {
    for (Triangle triangle : triangles) {
      for (int k = 0; k < 3 * components; k++) {
        for (int l = 0; l < 3 * components; l++) {
          int first = triangle.nodes[k / components];
          int second = triangle.nodes[l / components];
          double value =
              onBoundary(first) || onBoundary(second)
                  ? (k == l ? 1 : 0)
                  : form.of(
                      triangle.gradients,
                      k / components,
                      k % components,
                      l / components,
                      l % components);
          target.visit(
              components * first + k % components, components * second + l % components, value);
        }
      }
    }
  }

  private boolean onBoundary(int node) {
    return fixed && (node % (cells + 1) % cells == 0 || node / (cells + 1) % cells == 0);
  }

  boolean isOn(int node, Side side) {
    return switch (side) {
      case LEFT -> node % (cells + 1) == 0;
      case RIGHT -> node % (cells + 1) == cells;
      case BOTTOM -> node / (cells + 1) == 0;
      case TOP -> node / (cells + 1) == cells;
    };
  }

  /** The integral of a node's hat function along a side. */
  double share(int node, Side side) {
    boolean corner = Stream.of(Side.values()).filter(each -> isOn(node, each)).count() > 1;
    return isOn(node, side) ? (corner ? 0.5 : 1) / cells : 0;
  }

  /** ∫ w·∇p for w constant on each triangle, with a row for each triangle and component. */
  void gradient(SparseMatrix.Visitor target) {
    for (int t = 0; t < triangles.size(); t++) {
      Triangle triangle = triangles.get(t);
      for (int k = 0; k < 6; k++) {
        target.visit(2 * t + k % 2, triangle.nodes[k / 2], area * triangle.gradients[k / 2][k % 2]);
      }
    }
  }

  /** That of each triangle. */
  double area() {
    return area;
  }

  /** A form of a field with so many components, as a matrix on the unknowns that are free. */
  Matrix matrix(int components, int[] free, Consumer<SparseMatrix.Visitor> form) {
    SparseMatrix.Builder all = new SparseMatrix.Builder(components * nodes(), components * nodes());
    form.accept(all::add);
    return SparseMatrix.from(Submatrices.of(all.build(), free, free)).compact();
  }
}
