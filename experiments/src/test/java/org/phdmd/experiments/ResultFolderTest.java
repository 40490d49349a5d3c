package org.phdmd.experiments;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** No command loses results that a folder holds. */
class ResultFolderTest {
  @TempDir Path folder;

  private Cli fit(String data) {
    return Cli.run("fit", Cli.SAMPLES.resolve(data), "--out", folder);
  }

  private Cli study(String... settings) {
    return Cli.study("paper/siso-msd", folder, settings);
  }

  /** The results in a folder, by their checksums. */
  private static Map<String, Integer> contents(Path root) throws IOException {
    Map<String, Integer> contents = new TreeMap<>();
    try (Stream<Path> files = Files.walk(root)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        contents.put(root.relativize(file).toString(), Arrays.hashCode(Files.readAllBytes(file)));
      }
    }
    contents.keySet().removeIf(name -> name.matches("\\.phdmd.*|earlier-.*|mine.txt"));
    return contents;
  }

  @Test
  void otherWorkMovesWholeIntoASubfolder() throws IOException {
    Files.writeString(folder.resolve("mine.txt"), "mine");
    fit("msd6.mat").succeeded();
    Files.writeString(folder.resolve("table.tex"), "edited");
    Map<String, Integer> fit = contents(folder);
    assertThat(study().succeeded().err()).contains("held a fit", "earlier-fit");
    assertThat(contents(folder.resolve("earlier-fit"))).isEqualTo(fit);
    assertThat(folder.resolve("model.mat")).doesNotExist();

    Map<String, Integer> study = contents(folder);
    assertThat(study("name=other").succeeded().err()).contains("held the study 'siso-msd'");
    assertThat(contents(folder.resolve("earlier-study-siso-msd"))).isEqualTo(study);
    assertThat(
            Cli.study("paper/siso-msd", folder.resolve("earlier-study-siso-msd")).succeeded().err())
        .contains("1 of 1 case already done");

    assertThat(fit("msd6.mat").succeeded().err()).contains("earlier-study-other");
    assertThat(fit("msd6_rows.npz").succeeded().err()).contains("earlier-fit-2");
    assertThat(folder.resolve("mine.txt")).hasContent("mine");
  }

  @Test
  void theSameWorkReplacesItself() {
    fit("msd6.mat").succeeded();
    assertThat(fit("../samples/msd6.mat").succeeded().err()).doesNotContain("moved");
    assertThat(folder.toFile().list()).noneMatch(name -> name.startsWith("earlier"));
    assertThat(folder.resolve(".phdmd").toFile().list()).containsExactly("written");
  }

  @ParameterizedTest
  @CsvSource({
    "release-1/fit, earlier-fit",
    "release-1/study, earlier-study-motor",
    "release-2/fit-ports, earlier-fit",
    "release-2/study, earlier-study-chain"
  })
  void theReleasesFoldersAreRecognised(String kind, String subfolder) throws IOException {
    Path released = ReleasedFilesTest.RELEASE.resolveSibling(kind);
    try (Stream<Path> files = Files.walk(released)) {
      for (Path file : files.skip(1).toList()) {
        Files.copy(file, folder.resolve(released.relativize(file).toString()));
      }
    }
    study().succeeded();
    assertThat(contents(folder.resolve(subfolder))).isEqualTo(contents(released));
  }

  @Test
  void oldResultsStayUntilTheNewOnesAreComplete() throws IOException {
    study("save=[]").succeeded();
    Map<String, Integer> old = contents(folder);
    // The new run has a figure of this name, which shows only when it is done.
    Path obstacle =
        Files.writeString(
            Files.createDirectory(folder.resolve("figures")).resolve("bode.csv"), "mine");
    assertThat(study().status()).isEqualTo(2);
    Files.delete(obstacle);
    assertThat(contents(folder)).isEqualTo(old);
    assertThat(study().succeeded().err()).contains("1 of 1 case already done");
    assertThat(folder.resolve("models/dmd.mat")).exists();
  }

  @Test
  void resultsWithFailuresDoNotDisplaceGoodOnes() throws IOException {
    study().succeeded();
    Map<String, Integer> old = contents(folder);
    assertThat(
            study("training={input: 1, duration: 2000, step: 2, integrator: explicit-euler}")
                .status())
        .isEqualTo(1);
    assertThat(contents(folder.resolve("earlier-study-siso-msd"))).isEqualTo(old);
  }

  @Test
  void aPublishingThatWasCutShortIsFinished() throws IOException {
    study("save=[]").succeeded();
    // A file where a folder must be stops the renaming halfway.
    Path obstacle = Files.writeString(folder.resolve("figures"), "mine");
    assertThat(study("seed=1").status()).isEqualTo(2);
    assertThat(folder.resolve(".phdmd/publishing")).exists();
    Files.delete(obstacle);
    assertThat(study("seed=1").succeeded().err()).contains("1 of 1 case already done");
    assertThat(folder.resolve("config.yaml")).content().contains("seed: 1");
  }

  @Test
  void aStreamIsNoFolder() {
    assertThat(Cli.run("fit", Cli.SAMPLES.resolve("msd6.mat"), "--out", "-").err())
        .contains("must name a folder");
    assertThat(Cli.study("paper/siso-msd", Path.of("-")).status()).isEqualTo(2);
    assertThat(Path.of("-")).doesNotExist();
  }
}
