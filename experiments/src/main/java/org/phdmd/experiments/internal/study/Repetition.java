package org.phdmd.experiments.internal.study;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.phdmd.experiments.internal.config.Case;
import org.phdmd.experiments.internal.config.Study;
import org.phdmd.experiments.internal.output.OutputFolder;
import org.phdmd.reports.text.Escape;

/**
 * One repetition of one case, with all solvers: what is run, saved and retried as a whole.
 * Repetitions count from 1.
 */
record Repetition(Case owner, int number) {
  /** The start of the names of the case's files; empty in a study of one case. */
  String folder() {
    return owner.isPlain()
        ? ""
        : "case-"
            + String.valueOf(1_000_001 + owner.index()).substring(owner.index() < 9999 ? 3 : 1)
            + "/";
  }

  /** The first has the series and the figures of its case. */
  boolean isFirst() {
    return number == 1;
  }

  String modelFile(String label) {
    return "models/"
        + folder()
        + Escape.fileName(label)
        + (owner.keys().repetitions() > 1 ? "-r" + number : "")
        + ".mat";
  }

  /** It grows with the case, and within a case with the number. */
  long index() {
    return ((long) owner.index() << Integer.SIZE) + number;
  }

  String recordFile() {
    return OutputFolder.PRIVATE + "/cases/" + owner.index() + "-" + number + ".json";
  }

  /**
   * Those of all cases, in groups that fit the same samples. Groups with the same model or
   * simulation follow each other.
   */
  static List<List<Repetition>> groups(Study study) {
    Map<Object, Map<Object, Map<Object, List<Repetition>>>> byModel = new LinkedHashMap<>();
    List<Case> left = new ArrayList<>(study.cases());
    for (int repetition = 1; !left.isEmpty(); repetition++) {
      for (Case each : left) {
        byModel
            .computeIfAbsent(SharingKeys.modelKey(each), key -> new LinkedHashMap<>())
            .computeIfAbsent(
                SharingKeys.cleanKey(each, each.training()), key -> new LinkedHashMap<>())
            .computeIfAbsent(SharingKeys.dataKey(each, repetition), key -> new ArrayList<>(1))
            .add(new Repetition(each, repetition));
      }
      int done = repetition;
      left.removeIf(each -> each.keys().repetitions() == done);
    }
    return byModel.values().stream()
        .flatMap(byClean -> byClean.values().stream())
        .flatMap(byData -> byData.values().stream())
        .toList();
  }

  /**
   * The wanted ones, in an order in which those that share data are close together, while
   * neighbours have different data so that threads do not wait for the same POD.
   */
  static List<Repetition> schedule(
      List<List<Repetition>> known, Predicate<Repetition> wanted, int threads) {
    List<Deque<Repetition>> groups =
        known.stream()
            .<Deque<Repetition>>map(
                group -> new ArrayDeque<>(group.stream().filter(wanted).toList()))
            .filter(group -> !group.isEmpty())
            .toList();
    List<Repetition> all = new ArrayList<>();
    for (int first = 0; first < groups.size(); first += threads) {
      List<Deque<Repetition>> side =
          groups.subList(first, Math.min(groups.size(), first + threads));
      while (side.stream().anyMatch(group -> !group.isEmpty())) {
        side.stream().filter(group -> !group.isEmpty()).forEach(group -> all.add(group.remove()));
      }
    }
    return all;
  }
}
