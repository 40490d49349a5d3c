/** The commands and their flags. Not API. */
@NullMarked
package org.phdmd.experiments.internal.cli;

import org.jspecify.annotations.NullMarked;
