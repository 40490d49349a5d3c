/**
 * YAML as a tree of maps, lists and scalars that knows its lines, and its binding to options
 * records. Not API.
 */
@NullMarked
package org.phdmd.experiments.internal.yaml;

import org.jspecify.annotations.NullMarked;
