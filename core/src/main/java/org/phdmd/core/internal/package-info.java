/** Small services that the modules share and users do not need. Not API. */
@NullMarked
package org.phdmd.core.internal;

import org.jspecify.annotations.NullMarked;
