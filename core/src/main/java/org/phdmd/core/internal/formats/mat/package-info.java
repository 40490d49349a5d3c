/** MAT files of level 4 and 5. Those of version 7.3 are HDF5. */
@NullMarked
package org.phdmd.core.internal.formats.mat;

import org.jspecify.annotations.NullMarked;
