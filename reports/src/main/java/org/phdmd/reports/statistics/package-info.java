/** Tests and intervals for paired samples, which know nothing of studies. */
@NotApi.WholePackage
@NullMarked
package org.phdmd.reports.statistics;

import org.jspecify.annotations.NullMarked;
import org.phdmd.core.NotApi;
