/** Figures as data, and their forms for the page, CSV and pgfplots. Not API. */
@NullMarked
package org.phdmd.reports.internal.figure;

import org.jspecify.annotations.NullMarked;
