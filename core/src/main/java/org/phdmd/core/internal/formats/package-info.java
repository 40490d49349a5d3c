/**
 * Containers of named arrays (MAT, NPY, NPZ, Matrix Market), and how files are recognised and
 * written. Not API.
 */
@NullMarked
package org.phdmd.core.internal.formats;

import org.jspecify.annotations.NullMarked;
