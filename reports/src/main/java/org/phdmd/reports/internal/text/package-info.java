/**
 * How text and numbers are spelt in each output format, so that users' text stays text. Not API.
 */
@NullMarked
package org.phdmd.reports.internal.text;

import org.jspecify.annotations.NullMarked;
