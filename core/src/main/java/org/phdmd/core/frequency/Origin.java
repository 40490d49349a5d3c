package org.phdmd.core.frequency;

import org.phdmd.core.NotApi;

/**
 * Where the values at one frequency of a response come from.
 *
 * @param file empty unless the response is joined from several
 * @param position among the frequencies of that file in their own order, counted from 0
 * @param place as messages give it, such as "line 72"; empty if the source has no such places
 */
@NotApi
public record Origin(String file, int position, String place) {
  /** The file, if there are several, and the place in it. */
  @Override
  public String toString() {
    return (file.isEmpty() ? "" : file + ", ")
        + (place.isEmpty() ? "row " + (position + 1) : place);
  }
}
