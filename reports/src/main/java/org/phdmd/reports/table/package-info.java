/** Result rows, the tables that compare them, and their writers. */
@NotApi.WholePackage
@NullMarked
package org.phdmd.reports.table;

import org.jspecify.annotations.NullMarked;
import org.phdmd.core.NotApi;
