package org.phdmd.solvers;

/**
 * The port-Hamiltonian models among which a solver searched, and among which refinement stays.
 *
 * @param feedthrough false if S = N = P = 0 was demanded
 * @param dissipation false if ℛ = 0 was
 * @param learnedEnergy whether H is part of the search
 */
public record ModelClass(boolean feedthrough, boolean dissipation, boolean learnedEnergy) {
  /** All models with the given H. */
  public static final ModelClass GIVEN_ENERGY = new ModelClass(true, true, false);
}
