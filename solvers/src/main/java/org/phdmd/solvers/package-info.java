/** The solver interface, port-Hamiltonian DMD in three variants, and its baselines. */
@NullMarked
package org.phdmd.solvers;

import org.jspecify.annotations.NullMarked;
