package org.phdmd.reports.internal.table;

import java.util.List;
import java.util.Locale;

/** The fixed columns of results.csv, after the solver, the repetition and the swept keys. */
public enum Column {
  STATUS("status"),
  MESSAGE("message"),
  ORDER("order"),
  RANK("rank"),
  RESIDUAL("f"),
  WEIGHTED_RESIDUAL("f_T"),
  ITERATIONS("steps"),
  CONVERGED("converged"),
  GAP("gap"),
  STABLE("stable"),
  UNSTABLE_POLES("unstable poles"),
  PASSIVE("passive"),
  H2_ERROR("H2 error"),
  HINF_ERROR("H∞ error"),
  FEEDTHROUGH_ERROR("D error"),
  TRAIN_L2_ERROR("train L2"),
  TRAIN_LINF_ERROR("train L∞"),
  TEST_L2_ERROR("test L2"),
  TEST_LINF_ERROR("test L∞"),
  FIT_SECONDS("seconds");

  /** The errors by which solvers are ranked, the most telling first. */
  public static final List<Column> ERRORS =
      List.of(
          H2_ERROR, HINF_ERROR, TEST_L2_ERROR, TEST_LINF_ERROR, TRAIN_L2_ERROR, TRAIN_LINF_ERROR);

  private final String key = name().toLowerCase(Locale.ROOT);
  private final String title;

  Column(String title) {
    this.title = title;
  }

  /** The name in files. */
  public String key() {
    return key;
  }

  /** The heading in tables for people. */
  public String title() {
    return title;
  }

  public boolean isFlag() {
    return this == CONVERGED || this == STABLE || this == PASSIVE;
  }

  public boolean isNumber() {
    return !isFlag() && this != STATUS && this != MESSAGE;
  }
}
