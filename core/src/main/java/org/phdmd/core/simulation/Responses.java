package org.phdmd.core.simulation;

import java.util.Arrays;
import java.util.Iterator;
import java.util.NoSuchElementException;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.SignalBlocks;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.Model;

/** The blocks of a run from some sample on, each computed when it is asked for. */
final class Responses implements Iterator<Response> {
  private final Model model;
  private final Matrix d;
  private final int size;
  private final int first;
  private final int blockSize;
  private final Drive drive;
  private final Run run;
  private double[] state;
  private int from;

  /** With the feedthrough of the model as it is measured. */
  Responses(Model model, Matrix d, Samples samples, int first, int blockSize, Run run) {
    this.model = model;
    this.d = d;
    size = samples.size();
    this.first = first;
    this.blockSize = blockSize;
    drive = new Drive(model, samples);
    this.run = run;
    state = run.start();
    from = first;
  }

  @Override
  public boolean hasNext() {
    return from < size;
  }

  @Override
  public Response next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    int to = (int) Math.min(size, (long) from + blockSize);
    // A block's steps start at the last sample of the block before.
    int previous = Math.max(first, from - 1);
    Drive.Stretch stretch = drive.stretch(previous, to, run.stepper().margin(), first);
    int[] places = Arrays.copyOfRange(stretch.places(), from - previous, to - previous);
    int origin = stretch.places()[0];
    Matrix states =
        columns(
            run.stepper()
                .advance(
                    state,
                    stretch.times(),
                    stretch.values(),
                    origin,
                    places[places.length - 1] + 1),
            places,
            origin);
    state = states.column(states.columns() - 1);
    Matrix acting = columns(stretch.values(), places, 0);
    Matrix rates = run.rates();
    Matrix known =
        rates == null ? states : Matrix.above(states, acting, rates.columnRange(from, to));
    Matrix seen = run.c().times(known).plus(d.times(acting));
    Trajectory samples = stretch.samples().read(from - previous, to - previous);
    from = to;
    int ports = model.system().outputCount();
    return new Response(
        samples,
        acting,
        seen.rowRange(0, ports),
        seen.rowRange(ports, seen.rows()),
        () -> {
          Matrix lifted = run.lift().apply(known);
          return lifted.rowRange(0, Math.min(lifted.rows(), model.system().order()));
        });
  }

  /** The columns at ascending places, which count from {@code origin}. */
  private static Matrix columns(Matrix all, int[] places, int origin) {
    return new SignalBlocks.InMemory(all)
        .read(Arrays.stream(places).map(k -> k - origin).toArray());
  }
}
