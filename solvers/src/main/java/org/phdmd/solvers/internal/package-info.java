/** What all stages share: the thresholds of selection and trust, and the report of progress. */
@NullMarked
package org.phdmd.solvers.internal;

import org.jspecify.annotations.NullMarked;
