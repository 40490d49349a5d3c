/**
 * The numbers behind the figures of a report, already thinned. Evaluation makes them, and reports
 * draw them.
 */
@NotApi.WholePackage
@NullMarked
package org.phdmd.core.curves;

import org.jspecify.annotations.NullMarked;
import org.phdmd.core.NotApi;
