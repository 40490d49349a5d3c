/** The reports of studies, for the command line that runs them. */
@NotApi.WholePackage
@NullMarked
package org.phdmd.reports.study;

import org.jspecify.annotations.NullMarked;
import org.phdmd.core.NotApi;
