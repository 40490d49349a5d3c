package org.phdmd.reports.text;

import java.util.List;

/**
 * Colours that stay apart with any common colour blindness: those of Okabe and Ito, then some of
 * Paul Tol's.
 */
public final class Palette {
  /** The colour of the truth and of the data. */
  public static final int REFERENCE = -1;

  /** The colour of boundaries and cuts. */
  public static final int GUIDE = -2;

  private static final List<String> COLOURS =
      List.of(
          "0072B2", "D55E00", "009E73", "CC79A7", "E69F00", "56B4E9", "882255", "999933", "332288",
          "44AA99");

  private Palette() {}

  /** As RRGGBB. */
  public static String colour(int index) {
    return index == REFERENCE
        ? "222222"
        : index == GUIDE ? "888888" : COLOURS.get(index % COLOURS.size());
  }
}
