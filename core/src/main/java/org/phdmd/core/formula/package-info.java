/** Formulas as users write them: in the time for an input, or in columns for a disturbance. */
@NotApi.WholePackage
@NullMarked
package org.phdmd.core.formula;

import org.jspecify.annotations.NullMarked;
import org.phdmd.core.NotApi;
