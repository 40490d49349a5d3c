package org.phdmd.core.io;

import java.util.List;
import java.util.Map;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.data.Channels;
import org.phdmd.core.data.Samples;
import org.phdmd.core.io.DataLayout.Role;

/**
 * What a reader found in a file.
 *
 * @param runs empty only in a survey of arrays that found no samples
 * @param names of each role's signals, as the file spells them
 * @param timed whether the times are real; a survey counts the samples if the file has none
 * @param columns all that the file has; filled only in a survey
 */
record FileContents(
    List<Samples> runs,
    Map<Role, List<String>> names,
    Channels channels,
    List<Diagnostic> notes,
    boolean timed,
    List<Survey.Column> columns) {
  /** Each one once. */
  @Override
  public List<Diagnostic> notes() {
    return notes.stream().distinct().toList();
  }
}
