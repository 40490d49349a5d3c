/** Fits one model to a user's own data, and tunes the options that they left open. Not API. */
@NullMarked
package org.phdmd.experiments.internal.fit;

import org.jspecify.annotations.NullMarked;
