package org.phdmd.core.io;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.NotApi;
import org.phdmd.core.Setting;
import org.phdmd.core.checks.Require;
import org.phdmd.core.data.Channel;
import org.phdmd.core.data.Channels;
import org.phdmd.core.data.Samples;
import org.phdmd.core.io.DataLayout.Role;
import org.phdmd.core.linalg.RandomRange;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.runtime.StageLog;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.QuadraticEnergy;
import org.phdmd.core.text.Words;

/**
 * Trajectories of one system, with the names of their signals and what was noticed in reading them.
 * They need not have states. Immutable.
 */
public final class Dataset {
  /** Two matrices H are the same if they act alike to this, relative to their size. */
  private static final double SAME_ENERGY = 1e-12;

  private final List<Path> paths;
  private final List<DataFile> files;
  private final List<Samples> trajectories;

  /** The places of these data's states among those of the files; null if they are all. */
  private final int @Nullable [] places;

  private Dataset(List<Path> paths, List<DataFile> files, List<? extends Samples> trajectories) {
    this(paths, files, trajectories, null);
  }

  private Dataset(
      List<Path> paths,
      List<DataFile> files,
      List<? extends Samples> trajectories,
      int @Nullable [] places) {
    this.places = places;
    Require.that(!trajectories.isEmpty(), "at least one trajectory is needed");
    this.paths = List.copyOf(paths);
    this.files = files;
    this.trajectories = List.copyOf(trajectories);
  }

  private static Dataset of(List<Path> paths, List<DataFile> files) {
    return new Dataset(
        paths, files, files.stream().flatMap(file -> file.trajectories().stream()).toList());
  }

  /** From samples in memory, all with the same numbers of signals. */
  public static Dataset of(List<? extends Samples> trajectories) {
    Dataset data = new Dataset(List.of(), List.of(), trajectories);
    data.requireSignals(data.stateCount(), data.inputCount(), data.outputCount());
    Require.that(
        trajectories.stream()
            .allMatch(
                run ->
                    run.disturbanceCount() == data.disturbanceCount()
                        && run.sensorCount() == data.sensorCount()),
        "all trajectories need the same numbers of disturbances and sensors");
    return data;
  }

  public static Dataset of(Samples... trajectories) {
    return of(List.of(trajectories));
  }

  /**
   * Reads files as {@link DataFile} does. Later ones are converted to the units of the first, whose
   * signals they must have.
   */
  public static Dataset read(DataLayout layout, Path... files) {
    return read(layout, List.of(files), file -> share -> {});
  }

  /**
   * The same, where {@code progress} gives a listener for the share of each file that has been
   * read.
   */
  public static Dataset read(
      DataLayout layout, List<Path> files, Function<Path, DoubleConsumer> progress) {
    return StageLog.timed(
        "read",
        () -> {
          Dataset all =
              of(
                  files,
                  files.stream()
                      .map(path -> DataFile.read(path, layout, progress.apply(path)))
                      .toList());
          return files.size() < 2 ? all : all.like(all, false);
        },
        Dataset::toString);
  }

  /**
   * These data in the units of the training data, whose signals they must have. They may lack the
   * states if they have outputs.
   */
  public Dataset like(Dataset training) {
    if (files.isEmpty() || training.files.isEmpty()) {
      requireSignals(training.stateCount(), training.inputCount(), training.outputCount());
      return this;
    }
    return like(training, true);
  }

  private Dataset like(Dataset model, boolean statesOptional) {
    for (int k = 0; k < files.size(); k++) {
      for (Role role : Role.NAMED) {
        List<String> first = model.files.get(0).names(role);
        List<String> own = files.get(k).names(role);
        Require.that(
            own.size() == first.size()
                || (own.isEmpty() && role == Role.SENSORS && statesOptional)
                || (own.isEmpty()
                    && role == Role.STATES
                    && statesOptional
                    && !files.get(k).names(Role.OUTPUTS).isEmpty()),
            paths.get(k)
                + ": its "
                + role.word()
                + " are ["
                + Words.list(own)
                + "], but those of "
                + model.paths.get(0)
                + " are ["
                + Words.list(first)
                + "]");
      }
    }
    return matching(model.channels(), model.paths.get(0).toString());
  }

  /** As {@link DataFile#matching}, for each file. */
  public Dataset matching(Channels expected, String source) {
    List<DataFile> matched = new ArrayList<>();
    for (int k = 0; k < files.size(); k++) {
      try {
        matched.add(files.get(k).matching(expected, source));
      } catch (InvalidInputException e) {
        throw e.at(paths.get(k));
      }
    }
    return files.isEmpty() ? this : of(paths, matched);
  }

  /** Refuses data with other numbers of signals. They may lack the states if they have outputs. */
  @NotApi
  public void requireSignals(int states, int inputs, int outputs) {
    for (Samples run : trajectories) {
      Require.that(
          run.inputCount() == inputs
              && run.outputCount() == outputs
              && (run.stateCount() == states || (run.stateCount() == 0 && outputs > 0)),
          "these data have "
              + Words.signals(run.stateCount(), run.inputCount(), run.outputCount())
              + ", but "
              + Words.signals(states, inputs, outputs)
              + " are needed");
    }
  }

  /**
   * Other samples of the same signals, such as a part of these. The names, units and files stay.
   */
  public Dataset withTrajectories(List<? extends Samples> others) {
    return new Dataset(paths, files, others, places);
  }

  /** Samples that have only the states at those places, which keep their names. */
  @NotApi
  public Dataset withStates(int[] kept, List<? extends Samples> others) {
    return new Dataset(paths, files, others, kept.clone());
  }

  private int place(Role role, int index) {
    return role == Role.STATES && places != null ? places[index] : index;
  }

  public List<Samples> trajectories() {
    return trajectories;
  }

  /** Empty for data in memory. */
  public List<Path> files() {
    return paths;
  }

  public int stateCount() {
    return trajectories.get(0).stateCount();
  }

  public int inputCount() {
    return trajectories.get(0).inputCount();
  }

  public int outputCount() {
    return trajectories.get(0).outputCount();
  }

  public int disturbanceCount() {
    return trajectories.get(0).disturbanceCount();
  }

  public int sensorCount() {
    return trajectories.get(0).sensorCount();
  }

  /** The file that holds one of the trajectories as they were read; empty for data in memory. */
  public Optional<Path> fileOf(Samples trajectory) {
    return IntStream.range(0, files.size())
        .filter(k -> files.get(k).trajectories().contains(trajectory))
        .mapToObj(paths::get)
        .findFirst();
  }

  /** The samples of all trajectories. */
  public long sampleCount() {
    return trajectories.stream().mapToLong(Samples::size).sum();
  }

  public Channels channels() {
    if (files.isEmpty()) {
      return Channels.none();
    }
    Channels all = files.get(0).channels();
    return stateCount() == 0 ? all.withoutStates() : all;
  }

  /**
   * What the first file calls a signal, counted from 0; x1, u1 or y1 and so on for data in memory.
   */
  public String name(Role role, int index) {
    List<String> names = files.isEmpty() ? List.of() : files.get(0).names(role);
    int place = place(role, index);
    return place < names.size()
        ? names.get(place)
        : role.symbol.toLowerCase(Locale.ROOT) + (place + 1);
  }

  /** The name without its unit, and the unit. */
  public Channel channel(Role role, int index) {
    List<Channel> all = role.in(channels());
    return place(role, index) < all.size()
        ? all.get(place(role, index))
        : new Channel(name(role, index), "");
  }

  /** What was noticed in reading, each with its file. */
  public List<Diagnostic> diagnostics() {
    List<Diagnostic> all = new ArrayList<>();
    for (int k = 0; k < files.size(); k++) {
      for (Diagnostic note : files.get(k).diagnostics()) {
        all.add(note.at(paths.get(k)));
      }
    }
    return all;
  }

  /**
   * The variable H of the files, n×n.
   *
   * @throws InvalidInputException if they hold different ones
   */
  public Optional<Hamiltonian> hamiltonian() {
    return energy().map(QuadraticEnergy::requireDefinite);
  }

  /** The same for an H that may be singular. */
  public Optional<QuadraticEnergy> energy() {
    List<QuadraticEnergy> found = files.stream().flatMap(file -> file.energy().stream()).toList();
    for (int k = 1; k < found.size(); k++) {
      Matrix probes = RandomRange.probes(found.get(0).size(), 2);
      Matrix expected = found.get(0).times(probes);
      Require.coded(
          found.get(k).size() == probes.rows()
              && found.get(k).times(probes).minus(expected).norm() <= SAME_ENERGY * expected.norm(),
          "hamiltonian",
          "the data files hold different matrices H; choose one with ",
          Setting.of("hamiltonian"));
    }
    return found.stream().findFirst();
  }

  /** The sizes, as messages spell them. */
  @Override
  public String toString() {
    return Words.count(sampleCount(), "sample")
        + (trajectories.size() > 1
            ? " in " + trajectories.size() + " trajectories"
            : " with " + trajectories.get(0).steps())
        + "; "
        + Words.signals(stateCount(), inputCount(), outputCount());
  }
}
