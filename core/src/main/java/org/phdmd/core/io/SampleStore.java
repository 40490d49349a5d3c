package org.phdmd.core.io;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Spool;
import org.phdmd.core.data.Steps;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.io.DataLayout.Role;
import org.phdmd.core.matrix.Matrix;

/**
 * Rows of the time and the signals, as they are parsed. Beyond a few megabytes they go to a
 * temporary file, so that a table is parsed once and then read in any order with constant memory.
 */
final class SampleStore implements Samples {
  private static final int IN_MEMORY = 1 << 19;

  private final Map<Role, Integer> counts = new EnumMap<>(Role.class);

  /** Where the signals of each role start in a row. */
  private final Map<Role, Integer> starts = new EnumMap<>(Role.class);

  private final int width;
  private final Lazy<Steps> steps = new Lazy<>(() -> Steps.of(this));
  private double[] held = {};
  private @Nullable Spool spool;
  private int size;

  SampleStore(ToIntFunction<Role> count) {
    int next = 1;
    for (Role role : Role.SIGNALS) {
      counts.put(role, count.applyAsInt(role));
      starts.put(role, next);
      next += count.applyAsInt(role);
    }
    width = next;
  }

  void add(double[] row) {
    if (size == Memory.LARGEST_ARRAY) {
      throw new InvalidInputException("a file may hold at most " + size + " samples");
    }
    if (spool == null && (size + 1L) * width > IN_MEMORY) {
      spool = new Spool(width, (int) Memory.LARGEST_ARRAY, true);
      spool.write(0, held, size * width);
      held = new double[0];
    }
    if (spool != null) {
      spool.write((long) size * width, row, width);
    } else {
      held = held.length < (size + 1) * width ? Arrays.copyOf(held, 2 * (size + 1) * width) : held;
      System.arraycopy(row, 0, held, size * width, width);
    }
    size++;
  }

  /** Ends the adding. */
  void finish() {
    if (spool != null) {
      spool.finish();
    }
  }

  @Override
  public Trajectory read(int from, int to) {
    Objects.checkFromToIndex(from, to, size);
    Matrix all =
        spool != null
            ? spool.read(from, to)
            : Matrix.build(
                width,
                to - from,
                entries -> System.arraycopy(held, from * width, entries, 0, entries.length));
    return Role.trajectory(
        all.row(0),
        role ->
            all.rowRange(
                requireNonNull(starts.get(role)), requireNonNull(starts.get(role)) + count(role)));
  }

  private int count(Role role) {
    return requireNonNull(counts.get(role));
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public int stateCount() {
    return count(Role.STATES);
  }

  @Override
  public int inputCount() {
    return count(Role.INPUTS);
  }

  @Override
  public int outputCount() {
    return count(Role.OUTPUTS);
  }

  @Override
  public int disturbanceCount() {
    return count(Role.DISTURBANCES);
  }

  @Override
  public int sensorCount() {
    return count(Role.SENSORS);
  }

  @Override
  public boolean hasDerivatives() {
    return count(Role.DERIVATIVES) > 0;
  }

  @Override
  public Steps steps() {
    return steps.get();
  }
}
