/** Opening and replacing files and pipes, whatever their format. */
@NotApi.WholePackage
@NullMarked
package org.phdmd.core.files;

import org.jspecify.annotations.NullMarked;
import org.phdmd.core.NotApi;
