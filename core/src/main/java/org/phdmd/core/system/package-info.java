/**
 * Linear and port-Hamiltonian systems, their energy, and models that tie a system to the
 * coordinates of the data.
 */
@NullMarked
package org.phdmd.core.system;

import org.jspecify.annotations.NullMarked;
