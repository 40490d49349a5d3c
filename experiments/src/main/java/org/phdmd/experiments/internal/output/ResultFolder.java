package org.phdmd.experiments.internal.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.files.FileAccess;

/**
 * A folder whose results give way to new ones only once those are complete, and never to other
 * work.
 *
 * <p>New results are written to a draft inside {@code .phdmd}. Publishing it only renames files. A
 * plan is written first, so that the next command finishes a publishing that a kill cut short.
 */
public final class ResultFolder implements Closeable {
  /** It links the studies in the subfolders, and belongs to no work in the folder itself. */
  public static final String INDEX = "index.html";

  /** The draft's name, and on a second line the subfolder for the old results if they are kept. */
  private static final String PLAN = OutputFolder.PRIVATE + "/publishing";

  private final Path root;
  private final FolderSubject work;
  private final OutputFolder folder;
  private @Nullable OutputFolder draft;

  public ResultFolder(Path root, FolderSubject work) {
    this.root = root;
    this.work = work;
    folder = new OutputFolder(root);
    try {
      if (Files.exists(root.resolve(PLAN))) {
        List<String> plan = Files.readAllLines(root.resolve(PLAN));
        if (!plan.isEmpty() && plan.get(0).matches("draft-\\w+")) {
          carryOut(
              plan.get(0),
              plan.size() > 1 && plan.get(1).matches("earlier-[^/\\\\]+") ? plan.get(1) : "");
        }
      }
    } catch (IOException | InvalidInputException e) {
      folder.close();
      throw e instanceof IOException failure
          ? OutputFolder.unusable(root, failure)
          : (InvalidInputException) e;
    }
  }

  /** The folder itself, for results that replace none. */
  public OutputFolder inPlace() {
    return folder;
  }

  private Stream<String> oldNames() {
    return folder.ledger().names().stream()
        .filter(name -> !name.equals(INDEX) && OutputFolder.isTaken(root.resolve(name)));
  }

  public boolean holdsResults() {
    return oldNames().findAny().isPresent();
  }

  public boolean holdsOtherWork() {
    return holdsResults() && !FolderSubject.in(folder).equals(work);
  }

  /** Refuses, before any work, a name that someone else's file has and would keep. */
  public void requireFree(Stream<String> names) {
    requireFree(names, holdsOtherWork());
  }

  private void requireFree(Stream<String> names, boolean oldMoveAside) {
    names
        .filter(name -> !oldMoveAside || !folder.ledger().names().contains(name))
        .forEach(folder::requireFree);
  }

  /** Each work has a draft of its own, so that an interrupted one survives the others. */
  private String draftName() {
    return "draft-" + Integer.toHexString((work.kind() + work.subject()).hashCode());
  }

  private Path draftRoot(String name) {
    return root.resolve(OutputFolder.PRIVATE).resolve(name);
  }

  public boolean hasDraft() {
    return Files.exists(draftRoot(draftName()));
  }

  /** With whatever an interrupted run of this work left in it. */
  public OutputFolder draft() {
    if (draft == null) {
      draft = new OutputFolder(draftRoot(draftName()));
    }
    return draft;
  }

  /**
   * Puts the draft in place. Other work moves into a subfolder, and so do the old results of this
   * work if {@code keepOld}. Returns a note if anything moved.
   */
  public Optional<String> publish(boolean keepOld) {
    boolean other = holdsOtherWork();
    FolderSubject old = FolderSubject.in(folder);
    String aside = "";
    if (other || (keepOld && holdsResults())) {
      aside = old.folderName();
      for (int k = 2; OutputFolder.isTaken(root.resolve(aside)); k++) {
        aside = old.folderName() + "-" + k;
      }
    }
    requireFree(draft().ledger().names().stream(), !aside.isEmpty());
    closeDraft();
    writePlan(draftName(), aside);
    try {
      carryOut(draftName(), aside);
    } catch (IOException e) {
      throw OutputFolder.unusable(root, e);
    }
    return aside.isEmpty()
        ? Optional.empty()
        : Optional.of(
            (other
                    ? root + " held " + old.describe() + ", which was"
                    : "since the new results have failures, the earlier ones were")
                + " moved to "
                + root.resolve(aside));
  }

  private void writePlan(String name, String aside) {
    FileAccess.replace(
        root.resolve(PLAN), out -> out.write((name + "\n" + aside + "\n").getBytes(UTF_8)));
  }

  /** Each step can be repeated. */
  private void carryOut(String name, String aside) throws IOException {
    if (!aside.isEmpty()) {
      try (OutputFolder kept = new OutputFolder(root.resolve(aside))) {
        move(folder, oldNames(), kept);
      }
      folder.remove(each -> !each.equals(INDEX));
      writePlan(name, "");
    }
    try (OutputFolder complete = new OutputFolder(draftRoot(name))) {
      Set<String> names = complete.ledger().names();
      move(complete, names.stream(), folder);
      folder.remove(each -> !each.equals(INDEX) && !names.contains(each));
    }
    Files.delete(root.resolve(PLAN));
    FileAccess.deleteTree(draftRoot(name));
  }

  static void move(OutputFolder from, Stream<String> names, OutputFolder to) throws IOException {
    for (String name : names.toList()) {
      for (String mark : from.ledger().marks(name)) {
        to.ledger().add(name, mark);
      }
      if (OutputFolder.isTaken(from.root().resolve(name))) {
        to.requireFree(name);
        to.moveIn(from.root().resolve(name), name);
      }
    }
  }

  /** Removes a draft that cannot be continued, unless it is being published. */
  public void discardDraft() {
    closeDraft();
    try {
      if (hasDraft() && !Files.exists(root.resolve(PLAN))) {
        FileAccess.deleteTree(draftRoot(draftName()));
      }
    } catch (IOException e) {
      throw OutputFolder.unusable(root, e);
    }
  }

  private void closeDraft() {
    if (draft != null) {
      draft.close();
      draft = null;
    }
  }

  @Override
  public void close() {
    closeDraft();
    folder.close();
  }
}
