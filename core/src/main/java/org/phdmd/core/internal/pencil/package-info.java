/** Separates the algebraic equations of a pencil sE − A from its dynamics. Not API. */
@NullMarked
package org.phdmd.core.internal.pencil;

import org.jspecify.annotations.NullMarked;
