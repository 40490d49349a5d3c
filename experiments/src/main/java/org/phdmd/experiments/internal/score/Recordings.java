package org.phdmd.experiments.internal.score;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.data.Channels;
import org.phdmd.core.data.Samples;
import org.phdmd.core.internal.Require;
import org.phdmd.core.internal.Words;
import org.phdmd.core.internal.linalg.RandomRange;
import org.phdmd.core.io.DataFile;
import org.phdmd.core.io.DataLayout;
import org.phdmd.core.io.DataLayout.Role;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.Hamiltonian;

/** The data files of one training or test set, with the notes from reading them. */
public record Recordings(List<Path> paths, List<DataFile> files) {
  public static Recordings read(
      List<Path> paths, DataLayout layout, Function<Path, DoubleConsumer> progress) {
    Recordings all =
        new Recordings(
            paths,
            paths.stream().map(path -> DataFile.read(path, layout, progress.apply(path))).toList());
    return paths.size() < 2 ? all : all.like(all, false);
  }

  /**
   * Test data in the units of the training data, whose signals they must have. They may lack the
   * states if they have outputs.
   */
  public Recordings like(Recordings training) {
    return like(training, true);
  }

  private Recordings like(Recordings model, boolean statesOptional) {
    for (int k = 0; k < files.size(); k++) {
      for (Role role : List.of(Role.STATES, Role.INPUTS, Role.OUTPUTS)) {
        List<String> first = model.files.get(0).names(role);
        List<String> own = files.get(k).names(role);
        Require.that(
            own.size() == first.size()
                || (own.isEmpty()
                    && role == Role.STATES
                    && statesOptional
                    && !files.get(k).names(Role.OUTPUTS).isEmpty()),
            paths.get(k)
                + ": its "
                + role.name().toLowerCase(Locale.ROOT)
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

  /** As {@link DataFile#matching}. */
  public Recordings matching(Channels expected, String source) {
    List<DataFile> matched = new ArrayList<>();
    for (int k = 0; k < files.size(); k++) {
      try {
        matched.add(files.get(k).matching(expected, source));
      } catch (InvalidInputException e) {
        throw e.at(paths.get(k));
      }
    }
    return new Recordings(paths, matched);
  }

  public Channels channels() {
    return files.get(0).channels();
  }

  public List<Samples> trajectories() {
    return files.stream().flatMap(file -> file.trajectories().stream()).toList();
  }

  public Map<Role, List<String>> labels() {
    return Stream.of(Role.STATES, Role.INPUTS, Role.OUTPUTS)
        .collect(Collectors.toMap(role -> role, files.get(0)::names));
  }

  public List<String> notes() {
    List<String> notes = new ArrayList<>();
    for (int k = 0; k < files.size(); k++) {
      for (String note : files.get(k).notes()) {
        notes.add(paths.get(k) + ": " + note);
      }
      if (files.get(k).trajectories().get(0).stateCount() == 0) {
        notes.add(paths.get(k) + ": there are no states, so the simulation starts from rest");
      }
    }
    return notes;
  }

  /** The H that the files hold; they must agree on it. */
  public Optional<Hamiltonian> hamiltonian() {
    List<Hamiltonian> found = files.stream().flatMap(file -> file.hamiltonian().stream()).toList();
    for (int k = 1; k < found.size(); k++) {
      Matrix probes = RandomRange.probes(found.get(0).size(), 2);
      Matrix expected = found.get(0).times(probes);
      Require.that(
          found.get(k).size() == probes.rows()
              && found.get(k).times(probes).minus(expected).norm() <= 1e-12 * expected.norm(),
          "the data files hold different matrices H; choose one with --hamiltonian");
    }
    return found.stream().findFirst();
  }
}
