/** Which solvers of a study are best, by how much, and on what evidence. */
@NotApi.WholePackage
@NullMarked
package org.phdmd.reports.ranking;

import org.jspecify.annotations.NullMarked;
import org.phdmd.core.NotApi;
