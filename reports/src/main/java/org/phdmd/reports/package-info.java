/** The report of a fit, as a page, a table and JSON. */
@NullMarked
package org.phdmd.reports;

import org.jspecify.annotations.NullMarked;
