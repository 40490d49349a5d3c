/** Methods in any language, each run as a process that reads a MAT file and writes a model. */
@NullMarked
package org.phdmd.experiments.internal.command;

import org.jspecify.annotations.NullMarked;
