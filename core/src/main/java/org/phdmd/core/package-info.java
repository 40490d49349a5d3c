/** The two kinds of failure that every module reports: bad input, and a computation that failed. */
@NullMarked
package org.phdmd.core;

import org.jspecify.annotations.NullMarked;
