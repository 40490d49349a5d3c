/** Measured frequency responses, and the scattering parameters of models. */
@NullMarked
package org.phdmd.core.frequency;

import org.jspecify.annotations.NullMarked;
