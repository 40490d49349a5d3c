/**
 * The numerics of reduction and passivation: a form that is port-Hamiltonian whatever its numbers,
 * the ways into it, and a search over it for any cost.
 */
@NullMarked
package org.phdmd.solvers.internal.cascade;

import org.jspecify.annotations.NullMarked;
