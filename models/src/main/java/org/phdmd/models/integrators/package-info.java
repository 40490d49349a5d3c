/** Time integrators that turn a continuous-time system and an input signal into samples. */
@NullMarked
package org.phdmd.models.integrators;

import org.jspecify.annotations.NullMarked;
