/**
 * Annotations for options records. A record's components are its YAML keys, with hyphens between
 * the words; its constructor without arguments, if any, holds the defaults.
 */
@NullMarked
package org.phdmd.core.options;

import org.jspecify.annotations.NullMarked;
