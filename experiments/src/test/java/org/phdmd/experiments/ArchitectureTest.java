package org.phdmd.experiments;

import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.assignableTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.core.domain.properties.HasOwner.Predicates.With.owner;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.domain.JavaPackage;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.phdmd.core.NotApi;
import org.phdmd.core.io.ModelFiles;
import org.phdmd.solvers.Estimator;
import org.phdmd.solvers.Solver;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.phdmd");
  private static final List<String> MODULES =
      List.of("core", "models", "solvers", "reports", "experiments");

  @ParameterizedTest
  @ValueSource(strings = {"core", "models", "solvers", "reports"})
  void modulesNeedOnlyTheCore(String module) {
    noClasses()
        .that()
        .resideInAPackage("org.phdmd." + module + "..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            MODULES.stream()
                .filter(other -> !other.equals(module) && !other.equals("core"))
                .map(other -> "org.phdmd." + other + "..")
                .toArray(String[]::new))
        .check(CLASSES);
  }

  @Test
  void packagesHaveNoCycles() {
    slices().matching("org.phdmd.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void onlyTheBackEndTouchesOpenBlas() {
    noClasses()
        .that()
        .resideOutsideOfPackage("org.phdmd.core.internal.backend")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.bytedeco..")
        .check(CLASSES);
  }

  @Test
  void guiceIsWiringOnly() {
    noClasses()
        .that()
        .resideOutsideOfPackages(
            "org.phdmd.experiments.plugin", "org.phdmd.experiments.internal.registry")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("com.google.inject..")
        .check(CLASSES);
  }

  @Test
  void eachPackageSaysWhatBelongsInIt() {
    assertThat(CLASSES.stream().map(JavaClass::getPackageName).distinct())
        .allMatch(name -> CLASSES.contain(name + ".package-info"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"core", "models", "solvers", "reports", "experiments"})
  void noModuleUsesTheInternalsOfAnother(String module) {
    noClasses()
        .that()
        .resideOutsideOfPackage("org.phdmd." + module + "..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.phdmd." + module + ".internal..")
        .check(CLASSES);
  }

  @Test
  void evaluationNeitherDrawsNorWrites() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "org.phdmd.solvers..", "org.phdmd.core.results", "org.phdmd.core.curves")
        .should()
        .dependOnClassesThat(
            resideInAnyPackage("org.phdmd.reports..", "org.phdmd.core.files", "java.awt..")
                .or(
                    belongToAnyOf(
                        Files.class,
                        OutputStream.class,
                        PrintStream.class,
                        Writer.class,
                        ModelFiles.class)))
        .check(CLASSES);
  }

  @Test
  void drawingNeitherSimulatesNorAnalyses() {
    noClasses()
        .that()
        .resideInAPackage("org.phdmd.reports..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.phdmd.core.simulation", "org.phdmd.core.analysis")
        .check(CLASSES);
  }

  @Test
  void theFrontEndFitsThroughThePipelineAlone() {
    noClasses()
        .that()
        .resideInAPackage("org.phdmd.experiments..")
        .and()
        .areNotAssignableTo(Estimator.class)
        .should()
        .callMethodWhere(
            target(owner(assignableTo(Estimator.class).or(assignableTo(Solver.class))))
                .and(target(nameMatching("fit|estimate"))))
        .check(CLASSES);
  }

  @Test
  void theLibraryNamesNoFlag() throws IOException {
    for (String module : List.of("core", "models", "solvers", "reports")) {
      try (Stream<Path> files = Files.walk(Path.of("..", module, "src/main/java"))) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          assertThat(Files.readString(file))
              .as("%s", file)
              .doesNotContainPattern("[\" ]--([a-z]{2}|\"\\s*\\+)");
        }
      }
    }
  }

  private static boolean isApi(JavaClass type) {
    return type.getModifiers().contains(JavaModifier.PUBLIC) && !isHidden(type);
  }

  private static boolean isHidden(JavaClass type) {
    return type.getPackageName().startsWith("org.phdmd")
        && (type.getPackageName().contains(".internal")
            || type.getPackage().isAnnotatedWith(NotApi.WholePackage.class)
            || type.isAnnotatedWith(NotApi.class)
            || type.getEnclosingClass().filter(outer -> !isApi(outer)).isPresent());
  }

  @Test
  void theApiShowsNoOtherTypes() {
    assertThat(
            CLASSES.stream()
                .filter(ArchitectureTest::isApi)
                .flatMap(type -> type.getMembers().stream())
                .filter(
                    member ->
                        member.getModifiers().contains(JavaModifier.PUBLIC)
                            && !member.isAnnotatedWith(NotApi.class)))
        .isNotEmpty()
        .allSatisfy(
            member ->
                assertThat(member.getAllInvolvedRawTypes())
                    .as(member.getFullName())
                    .noneMatch(ArchitectureTest::isHidden));
  }

  @Test
  void theBuildLeavesOutJustThePackagesThatAreNotApi() throws IOException {
    String listed =
        Files.readString(Path.of("../pom.xml"))
            .replaceFirst("(?s).*<shared.packages>(.*)</shared.packages>.*", "$1");
    assertThat(
            CLASSES.stream()
                .map(JavaClass::getPackage)
                .filter(each -> each.isAnnotatedWith(NotApi.WholePackage.class))
                .map(JavaPackage::getName)
                .distinct())
        .containsExactlyInAnyOrder(listed.split(";"));
  }
}
