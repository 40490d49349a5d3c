/** Numbers, lists and trees as text, the same in every locale. */
@NotApi.WholePackage
@NullMarked
package org.phdmd.core.text;

import org.jspecify.annotations.NullMarked;
import org.phdmd.core.NotApi;
