/** Poles, stability, passivity, frequency response, and the H2 and H∞ norms. */
@NullMarked
package org.phdmd.core.analysis;

import org.jspecify.annotations.NullMarked;
