package org.phdmd.experiments.internal.fit;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.data.Samples;
import org.phdmd.core.internal.Require;
import org.phdmd.core.internal.Words;
import org.phdmd.core.io.DataLayout;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.experiments.internal.config.EnergySource;
import org.phdmd.experiments.internal.output.Progress;
import org.phdmd.experiments.internal.score.DataChecks;
import org.phdmd.experiments.internal.score.Recordings;
import org.phdmd.experiments.internal.yaml.Binder;
import org.phdmd.experiments.internal.yaml.Document;
import org.phdmd.solvers.data.TrainingData;

/** The data and the energy of a fit, read and checked. */
record FitInputs(
    Recordings training,
    Recordings validation,
    @Nullable Hamiltonian hamiltonian,
    List<String> notes) {
  private static final String CHOICES =
      "the energy H is needed, and the data do not hold one. Choose with --hamiltonian:\n"
          + "  FILE      the matrix H of the energy x'Hx/2, as a table, Matrix Market, MAT, NPY or"
          + " NPZ\n"
          + "  NUMBER    H is that multiple of the identity, such as the mass for one velocity\n"
          + "  NUMBERS   the diagonal of H, as in 0.05,0.002\n"
          + "  learn     find an H from the data (needs inputs and outputs)\n"
          + "  identity  H = I, which is right only if the states are scaled by energy";

  /** With {@code needsEnergy} for a solver that cannot do without H. */
  static FitInputs read(FitRequest request, boolean needsEnergy, Progress progress) {
    DataLayout plain = request.columns().toLayout(request.step());
    String named = request.hamiltonian();
    Optional<EnergySource> source =
        named == null || named.equals("learn")
            ? Optional.empty()
            : Optional.of(
                Document.of("--hamiltonian", Map.of())
                    .locating(() -> EnergySource.of(named, "", new Binder(Path.of("")))));
    Optional<Hamiltonian> sized = source.flatMap(each -> each.read(plain));
    DataLayout layout = sized.map(h -> plain.expectingStates(h.size())).orElse(plain);
    Function<Path, DoubleConsumer> reading =
        path -> progress.start("reading " + path.getFileName());
    Recordings training = Recordings.read(request.data(), layout, reading);
    Samples first = training.trajectories().get(0);

    try {
      DataChecks.requireMotion(TrainingData.of(training.trajectories()).trajectories());

    } catch (InvalidInputException e) {
      throw e.at(request.data().get(0));
    }
    Optional<Hamiltonian> energy =
        named == null
            ? training.hamiltonian()
            : sized.or(
                () -> source.map(each -> Hamiltonian.scalar(first.stateCount(), each.factor())));
    Require.that(energy.isPresent() || !needsEnergy, CHOICES);
    energy.ifPresent(
        h ->
            Require.that(
                h.size() == first.stateCount(),
                (named == null ? request.data().get(0) : named)
                    + ": H is "
                    + h.size()
                    + " x "
                    + h.size()
                    + ", but the data have "
                    + Words.count(first.stateCount(), "state")
                    + source.map(EnergySource::hint).orElse("")));
    Recordings validation =
        Recordings.read(request.validation(), layout.expectingStates(first.stateCount()), reading)
            .like(training);
    List<String> notes = new ArrayList<>(training.notes());
    notes.addAll(validation.notes());
    return new FitInputs(training, validation, energy.orElse(null), notes);
  }

  TrainingData prepare(List<Samples> trajectories) {
    TrainingData data = TrainingData.of(trajectories);
    return hamiltonian == null ? data : data.withHamiltonian(hamiltonian);
  }
}
