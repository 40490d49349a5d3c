package org.phdmd.models.systems;

import java.util.Optional;
import org.phdmd.core.system.LtiSystem;

/** A true system for studies. This is a plug-in point. */
public interface Benchmark {
  /** The system. The solvers are given its energy if it is port-Hamiltonian. */
  LtiSystem build();

  /**
   * The number of states. Override this to tell it without building, so that too large a study is
   * refused at once.
   */
  default double order() {
    return build().order();
  }

  /**
   * Whether E and A are a {@link org.phdmd.core.matrix.SparseMatrix} each once there are thousands
   * of states. Without it, the memory is estimated as for dense ones.
   */
  default boolean isSparse() {
    return false;
  }

  /** An experiment that excites the system well, so that a study need not give one. */
  default Optional<Excitation> excitation() {
    return Optional.empty();
  }
}
