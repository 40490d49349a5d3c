package org.phdmd.solvers.workflow;

import java.util.List;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.NotApi;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.io.ModelFiles;
import org.phdmd.core.results.Evaluation;
import org.phdmd.core.results.Scores;
import org.phdmd.core.system.Model;
import org.phdmd.solvers.Fit;
import org.phdmd.solvers.evaluate.ModelUnderTest;

/** The result of a {@link Pipeline}. Immutable. */
public final class Identification {
  private final ModelUnderTest subject;
  private final Evaluation evaluation;

  Identification(ModelUnderTest subject, Evaluation evaluation) {
    this.subject = subject;
    this.evaluation = evaluation;
  }

  /** The model with its names, units and provenance, ready for {@link ModelFiles#write}. */
  public Model model() {
    return evaluation.model();
  }

  /** What the estimator returned, with its residuals and iterations. */
  public Fit fit() {
    return subject.fit();
  }

  /** The model's poles, norms and frequency response. */
  public Analysis analysis() {
    return subject.analysis();
  }

  public Scores scores() {
    return evaluation.scores();
  }

  /** All that there is to say about the data and the model. */
  public List<Diagnostic> diagnostics() {
    return evaluation.diagnostics();
  }

  /**
   * All of the above as plain values, with the provenance and the candidates of the tuning. A
   * report is made from it.
   */
  public Evaluation evaluation() {
    return evaluation;
  }

  @NotApi
  public ModelUnderTest subject() {
    return subject;
  }
}
