/**
 * The dense kernels behind the matrix type, on OpenBLAS or Hipparchus. Only this package touches
 * OpenBLAS. Not API.
 */
@NullMarked
package org.phdmd.core.internal.backend;

import org.jspecify.annotations.NullMarked;
