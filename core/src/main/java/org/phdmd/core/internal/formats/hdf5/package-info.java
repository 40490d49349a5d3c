/**
 * HDF5 and MAT 7.3 files, after the HDF5 File Format Specification 3.0. jHDF parses the messages,
 * heaps and B-trees and undoes the filters. The arrays are put together here, since it misplaces
 * the chunks of growable arrays, ignores fill values and filter masks, and fails on a whole group
 * for one member that it does not know.
 */
@NullMarked
package org.phdmd.core.internal.formats.hdf5;

import org.jspecify.annotations.NullMarked;
