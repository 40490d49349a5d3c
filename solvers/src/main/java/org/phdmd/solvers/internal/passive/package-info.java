/**
 * Passive models without constraints: a form that is port-Hamiltonian whatever its numbers, the
 * ways into it, and a search over it for any cost.
 */
@NullMarked
package org.phdmd.solvers.internal.passive;

import org.jspecify.annotations.NullMarked;
