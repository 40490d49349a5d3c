/**
 * Result rows, their summaries, and tables for people in text, Markdown, LaTeX and HTML. Not API.
 */
@NullMarked
package org.phdmd.reports.internal.table;

import org.jspecify.annotations.NullMarked;
