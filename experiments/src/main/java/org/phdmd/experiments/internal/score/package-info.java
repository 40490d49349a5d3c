/** Scores fitted models, and draws what helps to judge them. Not API. */
@NullMarked
package org.phdmd.experiments.internal.score;

import org.jspecify.annotations.NullMarked;
