/** The benchmark systems that studies take as the truth. */
@NullMarked
package org.phdmd.models.systems;

import org.jspecify.annotations.NullMarked;
