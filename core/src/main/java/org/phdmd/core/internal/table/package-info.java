/** Text tables as loggers, spreadsheets and scripts write them. Not API. */
@NullMarked
package org.phdmd.core.internal.table;

import org.jspecify.annotations.NullMarked;
