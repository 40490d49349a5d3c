/** Methods for records of inputs and outputs, which need no states and no energy. */
@NullMarked
package org.phdmd.solvers.ports;

import org.jspecify.annotations.NullMarked;
