/** CSV and LaTeX, and the escaping that keeps users' text text. */
@NotApi.WholePackage
@NullMarked
package org.phdmd.reports.text;

import org.jspecify.annotations.NullMarked;
import org.phdmd.core.NotApi;
