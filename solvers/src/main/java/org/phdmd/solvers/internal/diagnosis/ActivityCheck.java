package org.phdmd.solvers.internal.diagnosis;

import java.util.Optional;
import java.util.function.DoubleConsumer;
import org.phdmd.core.ComputationException;
import org.phdmd.core.DeclinedException;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.Setting;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.io.DataLayout.Role;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.Model;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.ModelClass;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.internal.likelihood.Estimate;
import org.phdmd.solvers.internal.likelihood.GaussNewton;
import org.phdmd.solvers.internal.likelihood.Measurements;
import org.phdmd.solvers.internal.likelihood.Optimum;
import org.phdmd.solvers.internal.likelihood.PassiveSearch;

/**
 * Tells why the best passive model is clearly worse than the best free one, by trying what would
 * mend it.
 */
final class ActivityCheck {
  private static final int MOST_STEPS = 20;

  /** Passivity must cost at least this relative error, and double that of the free model. */
  private static final double LEAST_PRICE = 0.01;

  private static final int MOST_PORTS = 4;

  private final Inquiry.Findings findings;
  private final Optimum free;
  private final Experiment experiment;
  private final Hamiltonian energy;
  private final ModelClass allowed;
  private final DoubleConsumer progress;

  ActivityCheck(
      Inquiry.Findings findings, Hamiltonian energy, ModelClass allowed, DoubleConsumer progress) {
    this.findings = findings;
    this.energy = energy;
    this.allowed = allowed;
    this.progress = progress;
    free = findings.explanation().free();
    experiment = findings.excerpt().experiment.withConditions(findings.explanation().conditions());
  }

  /**
   * The most likely model of the class; empty if there is no energy to learn, or it cannot be
   * simulated.
   */
  Optional<Optimum> passive(ModelClass within) {
    return passive(free.estimate(), experiment, within);
  }

  /**
   * The same from a model of the fit's class, which is the better start if it is refined, or if the
   * free model's fast poles are uncertain.
   */
  Optional<Optimum> passive(Model start) {
    Model origin = free.estimate().origin();

    try {
      return Optional.of(
          new GaussNewton(free.data(), allowed, MOST_STEPS, progress)
              .from(
                  Estimate.of(start, free.data())
                      .withOffsets(origin.surroundings().hasOffsets())
                      .under(origin.sampling(), free.estimate().delay()),
                  GaussNewton.Start.FAR,
                  false));
    } catch (ComputationException overflow) {
      return Optional.empty();
    }
  }

  private Optional<Optimum> passive(Estimate start, Experiment samples, ModelClass within) {
    try {
      return Optional.of(
          PassiveSearch.from(
              start,
              new Measurements(samples.data().trajectories(), x -> x, start.delay()),
              samples.trainingData(),
              energy,
              within,
              MOST_STEPS,
              progress));
    } catch (DeclinedException | ComputationException none) {
      return Optional.empty();
    }
  }

  /** Whether the model is not clearly worse than the free one. */
  boolean explains(Optimum passive) {
    Evidence price = Evidence.of(passive, free);
    int size = energy.size() + experiment.data().inputCount();
    return !price.exceeds(Evidence.chance(size * (size + 1) / 2))
        || price.before() * price.before() - price.after() * price.after()
            < LEAST_PRICE * LEAST_PRICE
        || (!price.white() && price.before() < 2 * price.after());
  }

  private boolean mends(Optional<Optimum> passive) {
    return passive.filter(this::explains).isPresent();
  }

  /** For a class whose best model does not explain the data. */
  Diagnostic cause(Dataset names) {
    int m = experiment.data().inputCount();
    // Each port alone, and then all.
    for (int port = m > MOST_PORTS || m == 1 ? m : 0; port <= m && m > 0; port++) {
      int reversed = port;
      double[] signs = Vectors.of(m, i -> reversed == m || i == reversed ? -1 : 1);
      Experiment turned =
          experiment.withTrajectories(
              findings.excerpt().runs().stream()
                  .map(
                      run ->
                          Role.trajectory(
                              run.times(),
                              role ->
                                  role == Role.OUTPUTS
                                      ? run.outputs().scaleRows(signs)
                                      : role.in(run)))
                  .toList());
      if (mends(passive(free.estimate().withOutputSigns(signs), turned, allowed))) {
        return Diagnostic.of(
            "active",
            "a passive model fits only with the sign of "
                + (m > 1 && reversed == m
                    ? "the outputs"
                    : "the output " + Words.quote(names.channel(Role.OUTPUTS, reversed % m).name()))
                + " reversed; input times output must be the power that flows in");
      }
    }
    if (!allowed.feedthrough()
        && mends(passive(new ModelClass(true, allowed.dissipation(), allowed.learnedEnergy())))) {
      return Diagnostic.of(
          "active",
          "a passive model fits only with feedthrough; leave out ",
          Setting.of("feedthrough", "none"));
    }
    if (!allowed.dissipation()
        && mends(passive(new ModelClass(allowed.feedthrough(), true, allowed.learnedEnergy())))) {
      return Diagnostic.of(
          "active",
          "a passive model fits only with losses; leave out ",
          Setting.of("dissipation", "none"));
    }
    if (!allowed.learnedEnergy()
        && (m == 0
            ? Analysis.of(free.estimate().model().system()).isStable()
            : mends(passive(new ModelClass(true, true, true))))) {
      Diagnostic wrong =
          Diagnostic.of(
              "active",
              "the data create energy under this H, but not under another; check H and its units");
      return m == 0 ? wrong : wrong.followedBy(", or give ", Setting.of("hamiltonian", "learn"));
    }
    return Diagnostic.of(
        "active",
        "no passive model fits as well as a free one: the system is active, or its inputs and"
            + " outputs are no power pairs. Signals that are no ports belong in ",
        Setting.of("disturbances"),
        " and ",
        Setting.of("sensors"));
  }
}
