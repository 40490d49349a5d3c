/** A study's keys, its sweep, and its cases with their plug-ins made. Not API. */
@NullMarked
package org.phdmd.experiments.internal.config;

import org.jspecify.annotations.NullMarked;
