/** The process that does the work: its threads, its log and its versions. */
@NotApi.WholePackage
@NullMarked
package org.phdmd.core.runtime;

import org.jspecify.annotations.NullMarked;
import org.phdmd.core.NotApi;
