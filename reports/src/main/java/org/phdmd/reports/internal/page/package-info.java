/** Whole reports, as one HTML page that opens offline and as Markdown. Not API. */
@NullMarked
package org.phdmd.reports.internal.page;

import org.jspecify.annotations.NullMarked;
