/** Input signals and measurement noise. */
@NullMarked
package org.phdmd.models.signals;

import org.jspecify.annotations.NullMarked;
