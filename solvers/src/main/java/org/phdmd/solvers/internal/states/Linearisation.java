package org.phdmd.solvers.internal.states;

import org.phdmd.core.linalg.ModalForm;
import org.phdmd.core.matrix.Matrix;

/**
 * JᵀJ and Jᵀe by the unknowns of a model, with its initial states and any noise model eliminated.
 *
 * @param modes of the model's A
 */
record Linearisation(Unknowns unknowns, ModalForm modes, Matrix hessian, Matrix gradient) {}
