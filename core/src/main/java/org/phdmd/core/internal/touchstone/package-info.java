/**
 * Touchstone files of versions 1 and 2, after the IBIS Open Forum's specification 2.0 (2009), with
 * the reference for each port on the option line of version 1.1.
 */
@NullMarked
package org.phdmd.core.internal.touchstone;

import org.jspecify.annotations.NullMarked;
