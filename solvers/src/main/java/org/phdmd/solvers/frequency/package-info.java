/** Methods for frequency responses. A model of scattering parameters is an impedance. */
@NullMarked
package org.phdmd.solvers.frequency;

import org.jspecify.annotations.NullMarked;
