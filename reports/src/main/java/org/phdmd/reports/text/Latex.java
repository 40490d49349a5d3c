package org.phdmd.reports.text;

/** The frame around each LaTeX file. */
public final class Latex {
  private Latex() {}

  /**
   * A file that compiles by itself, and can also be read with {@code \input} in a document that
   * loads the packages.
   */
  public static String document(String packages, String setup, String body) {
    return "% Compile this with pdflatex, or \\input it after \\usepackage{"
        + packages
        + "}.\n"
        + "\\expandafter\\ifx\\csname @nodocument\\endcsname\\r"
        + "elax\n"
        + "  \\def\\phdmdbegin{}\\def\\phdmdend{}\n"
        + "\\else\n"
        + "  \\def\\phdmdbegin{\\documentclass{article}\\usepackage[margin=15mm]{geometry}\\usepackage{"
        + packages
        + "}"
        + setup
        + "\\pagestyle{empty}\\begin{document}\\noindent}\n"
        + "  \\def\\phdmdend{\\end{document}}\n\\fi\n\\phdmdbegin\n"
        + body
        + "\\phdmdend\n";
  }
}
