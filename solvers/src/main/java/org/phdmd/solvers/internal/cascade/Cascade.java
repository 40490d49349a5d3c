package org.phdmd.solvers.internal.cascade;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.ComputationException;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.analysis.Balanced;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Schur;
import org.phdmd.core.matrix.Svd;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.LtiSystem;

/**
 * A stable system in Schur form, with numbers that a search may change freely:
 *
 * <pre>A = Ω − U∘(L Lᵀ).</pre>
 *
 * <p>Ω is skew, with one number for each diagonal block of two states, and U is 1 in the diagonal
 * blocks, 2 above and 0 below them. Its {@link CascadePorts} give B, C and D, and so decide whether
 * it is passive. Unlike a modal form, it has no ill-conditioned energy and no trouble with repeated
 * poles, and yet each pair of poles has numbers of its own. Immutable.
 */
public final class Cascade {
  /** The step of a central difference, relative to the numbers of its block. */
  private static final double DIFFERENCE = 1e-6;

  /** The index of the first state of each diagonal block, and then n. */
  final int[] starts;

  final int n;

  /** The number of columns of L. */
  final int width;

  /**
   * All parameters: L by rows, the ports' parameters for each state, the entry of Ω for each block,
   * and the ports' constants.
   */
  final double[] numbers;

  private final CascadePorts ports;

  private Cascade(int[] starts, double[] numbers, CascadePorts ports) {
    this.starts = starts;
    this.numbers = numbers;
    this.ports = ports;
    n = starts[starts.length - 1];
    width = ports.width();
  }

  private static Cascade of(
      int[] starts,
      Matrix l,
      Matrix own,
      double[] rotations,
      double[] constants,
      CascadePorts ports) {
    return new Cascade(
        starts,
        Stream.of(l.transpose().toArray(), own.transpose().toArray(), rotations, constants)
            .flatMapToDouble(Arrays::stream)
            .toArray(),
        ports);
  }

  /** The cascade without states, and with D = 0. */
  public static Cascade empty(CascadePorts ports) {
    return new Cascade(
        new int[1], ports.constants(Matrix.zeros(ports.outputs(), ports.inputs())), ports);
  }

  /**
   * The passive cascade with a spectral factor W = Lᵀ(sI − A)⁻¹B + Mᵀ, so that G + Gᴴ = 2WᴴW, and
   * with a fixed D. M is taken from D, and L is rotated to suit it.
   *
   * @throws ComputationException if the factor is unstable
   */
  public static Cascade of(LtiSystem factor, Matrix feedthrough) {
    Svd rotation = Svd.of(factor.d().times(Feedthrough.root(feedthrough)));
    Matrix c = rotation.right().timesTranspose(rotation.left()).times(factor.c());
    LtiSystem turned = LtiSystem.of(factor.e(), factor.a(), factor.b(), c, feedthrough);
    return of(turned, PassivePorts.fixed(feedthrough));
  }

  /**
   * The cascade that takes L from a system's C, the ports' parameters from its B, and their
   * constants from its D. With {@link FreePorts}, it is the system itself.
   *
   * @throws ComputationException if it is unstable
   */
  public static Cascade of(LtiSystem system, CascadePorts ports) {
    Balanced balanced =
        Analysis.of(system)
            .balanced()
            .orElseThrow(() -> new ComputationException("a start of the search is not stable"));
    return of(balanced.system(), balanced.values(), ports);
  }

  /** The same for a system with E = I whose observability Gramian is that descending diagonal. */
  static Cascade of(LtiSystem form, double[] gramian, CascadePorts ports) {
    double[] roots = Vectors.map(gramian, value -> Math.sqrt(2 * value));
    Matrix l = form.c().transpose().scaleRows(Vectors.reciprocals(roots));
    // Scaling by the Hankel values magnifies round-off above the diagonal only, so that part is
    // taken from the structure.
    Matrix scaled = form.a().scaleRows(roots).scaleColumns(Vectors.reciprocals(roots));
    Matrix loss = l.timesTranspose(l);
    Matrix.Entries upper =
        (i, j) -> i == j ? -loss.get(i, i) : -scaled.get(j, i) - 2 * loss.get(i, j);
    int size = roots.length;
    Schur schur =
        Schur.of(Matrix.of(size, size, (i, j) -> i > j ? scaled.get(i, j) : upper.at(i, j)));
    Matrix t = schur.t();
    int n = t.rows();
    IntPredicate opensPair = k -> k + 1 < n && t.get(k + 1, k) != 0;
    // Two real poles in a row share a block, so that they can become a pair.
    int[] starts =
        IntStream.iterate(0, k -> k <= n, k -> k + (k + 1 < n && !opensPair.test(k + 1) ? 2 : 1))
            .toArray();
    IntToDoubleFunction skew = i -> (t.get(i, i + 1) - t.get(i + 1, i)) / 2;
    double[] rotations =
        Vectors.of(
            starts.length - 1,
            k -> starts[k + 1] - starts[k] == 1 ? 0 : skew.applyAsDouble(starts[k]));
    Matrix own = fitted(schur.q().transposeTimes(form.b().scaleRows(roots)), ports);
    return of(
        starts, schur.q().transposeTimes(l), own, rotations, ports.constants(form.d()), ports);
  }

  /** Cuts the columns, or pads them with zeros, to the ports' parameters for each state. */
  private static Matrix fitted(Matrix own, CascadePorts ports) {
    return Matrix.of(own.rows(), ports.perState(), (i, j) -> j < own.columns() ? own.get(i, j) : 0);
  }

  /** The same poles with other ports of the same kind. New signals are not connected. */
  public Cascade with(CascadePorts others) {
    return of(starts, l(), fitted(own(), others), rotations(), others.constantsLike(this), others);
  }

  /**
   * Appends a real pole or a pair. It does not change the response while its drive is zero.
   *
   * @param direction of its row of L, of norm 1
   * @param drive each of the ports' numbers for its first state, relative to that row's norm
   */
  public Cascade grown(Complex pole, double[] direction, double drive) {
    int size = pole.getImaginary() == 0 ? 1 : 2;
    double norm = Math.sqrt(-size * pole.getReal());
    Matrix row = Matrix.of(size, width, (i, j) -> i == 0 ? norm * direction[j] : 0);
    int blocks = starts.length - 1;
    boolean joins = size == 1 && blocks > 0 && starts[blocks] - starts[blocks - 1] == 1;
    int[] longer = Arrays.copyOf(starts, joins ? blocks + 1 : blocks + 2);
    longer[longer.length - 1] = n + size;
    double[] rotations = Arrays.copyOf(rotations(), longer.length - 1);
    rotations[rotations.length - 1] =
        joins ? -row.dot(l().rowRange(n - 1, n)) : size == 1 ? 0 : pole.norm();
    return of(
        longer,
        Matrix.above(l(), row),
        Matrix.above(own(), Matrix.of(size, ports.perState(), (i, j) -> i == 0 ? drive * norm : 0)),
        rotations,
        Arrays.copyOfRange(numbers, firstConstant(), numbers.length),
        ports);
  }

  public CascadePorts ports() {
    return ports;
  }

  public int order() {
    return n;
  }

  /** How many numbers a search can change. */
  public int unknowns() {
    return numbers.length;
  }

  public Cascade moved(double[] step) {
    double[] sum = Vectors.of(numbers.length, k -> numbers[k] + step[k]);
    System.arraycopy(
        ports.normalised(Arrays.copyOfRange(sum, firstConstant(), sum.length)),
        0,
        sum,
        firstConstant(),
        sum.length - firstConstant());
    return new Cascade(starts, sum, ports);
  }

  /** Whether the response is linear in that unknown, which then moves no pole. */
  public boolean isLinear(int unknown) {
    return unknown >= firstConstant()
        ? ports.isLinearConstant(unknown - firstConstant())
        : unknown >= firstOwn()
            && unknown < firstRotation()
            && ports.isLinear((unknown - firstOwn()) % ports.perState());
  }

  int firstOwn() {
    return n * width;
  }

  int firstRotation() {
    return n * (width + ports.perState());
  }

  int firstConstant() {
    return firstRotation() + starts.length - 1;
  }

  Matrix l() {
    return Matrix.of(n, width, (i, j) -> numbers[i * width + j]);
  }

  /** The ports' parameters, with a row for each state. */
  Matrix own() {
    int count = ports.perState();
    return Matrix.of(n, count, (i, j) -> numbers[firstOwn() + i * count + j]);
  }

  double constant(int index) {
    return numbers[firstConstant() + index];
  }

  double rotation(int block) {
    return numbers[firstRotation() + block];
  }

  private double[] rotations() {
    return Arrays.copyOfRange(numbers, firstRotation(), firstConstant());
  }

  /** An entry of L Lᵀ. */
  double loss(int i, int j) {
    double sum = 0;
    for (int c = 0; c < width; c++) {
      sum += numbers[i * width + c] * numbers[j * width + c];
    }
    return sum;
  }

  /** The determinant of a diagonal block of two states, as a sum of squares. */
  double determinant(int block) {
    int i = starts[block] * width;
    double sum = rotation(block) * rotation(block);
    for (int c = 0; c < width; c++) {
      for (int d = 0; d < c; d++) {
        double minor =
            numbers[i + c] * numbers[i + width + d] - numbers[i + d] * numbers[i + width + c];
        sum += minor * minor;
      }
    }
    return sum;
  }

  public int blocks() {
    return starts.length - 1;
  }

  public List<Complex> poles() {
    List<Complex> poles = new ArrayList<>();
    for (int block = 0; block < blocks(); block++) {
      poles.addAll(poles(block));
    }
    return poles;
  }

  /** A block's poles: one real, two with the faster first, or a pair with the upper one first. */
  public List<Complex> poles(int block) {
    int i = starts[block];
    if (starts[block + 1] == i + 1) {
      return List.of(new Complex(-loss(i, i)));
    }
    double rate = (loss(i, i) + loss(i + 1, i + 1)) / 2;
    double rest = rate * rate - determinant(block);
    double split = Math.sqrt(Math.abs(rest));
    return rest < 0
        ? List.of(new Complex(-rate, split), new Complex(-rate, -split))
        : List.of(new Complex(-rate - split), new Complex(-determinant(block) / (rate + split)));
  }

  /**
   * The derivatives by the unknowns of a function of one block's poles, from central differences.
   */
  public double[] gradient(int block, ToDoubleFunction<List<Complex>> function) {
    double[] gradient = new double[numbers.length];
    Cascade probe = new Cascade(starts, numbers.clone(), ports);
    int from = starts[block] * width;
    int to = starts[block + 1] * width;
    double ofL = Vectors.norm(Arrays.copyOfRange(numbers, from, to));
    for (int k = from; k <= to; k++) {
      int at = k < to ? k : firstRotation() + block;
      double step = DIFFERENCE * (k < to ? ofL : Math.abs(numbers[at]) + ofL * ofL);
      probe.numbers[at] = numbers[at] + step;
      double above = function.applyAsDouble(probe.poles(block));
      probe.numbers[at] = numbers[at] - step;
      gradient[at] = (above - function.applyAsDouble(probe.poles(block))) / (2 * step);
      probe.numbers[at] = numbers[at];
    }
    return gradient;
  }

  /** The skew part of A. */
  Matrix structure() {
    int[] blockOf =
        IntStream.range(0, blocks())
            .flatMap(k -> IntStream.range(starts[k], starts[k + 1]).map(i -> k))
            .toArray();
    Matrix.Entries upper = (i, j) -> blockOf[i] == blockOf[j] ? rotation(blockOf[i]) : -loss(i, j);
    return Matrix.of(n, n, (i, j) -> Integer.signum(j - i) * upper.at(i, j));
  }

  /** The system with all inputs and outputs, disturbances and sensors included. */
  public LtiSystem whole() {
    return LtiSystem.of(
        structure().minus(Matrix.of(n, n, this::loss)),
        ports.b(this),
        ports.c(this),
        ports.d(this));
  }

  /** The system of the ports alone. It is port-Hamiltonian with H = I if they are passive. */
  public LtiSystem system() {
    return ports.system(this);
  }
}
