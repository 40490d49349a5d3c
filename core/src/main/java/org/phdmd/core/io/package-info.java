/** Reading and writing data, matrices and models. */
@NullMarked
package org.phdmd.core.io;

import org.jspecify.annotations.NullMarked;
