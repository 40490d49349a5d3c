/**
 * What all stages share: the thresholds of selection and trust, and small helpers for systems and
 * candidates.
 */
@NullMarked
package org.phdmd.solvers.internal;

import org.jspecify.annotations.NullMarked;
