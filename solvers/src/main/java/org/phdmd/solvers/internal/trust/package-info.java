/** The judge, which turns the evidence about a fit into a verdict, for every kind of data. */
@NullMarked
package org.phdmd.solvers.internal.trust;

import org.jspecify.annotations.NullMarked;
