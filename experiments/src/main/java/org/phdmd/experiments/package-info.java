/** The entry point of the command line. */
@NullMarked
package org.phdmd.experiments;

import org.jspecify.annotations.NullMarked;
