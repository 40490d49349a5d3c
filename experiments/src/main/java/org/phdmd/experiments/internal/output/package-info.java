/** The result folder, progress on the terminal, and the facts of the machine. Not API. */
@NullMarked
package org.phdmd.experiments.internal.output;

import org.jspecify.annotations.NullMarked;
