/**
 * Runs a study: checks it, shares what its cases have in common, saves them as they finish, and
 * reports. Not API.
 */
@NullMarked
package org.phdmd.experiments.internal.study;

import org.jspecify.annotations.NullMarked;
