package org.phdmd.experiments;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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

  @Test
  void theApiShowsNoInternalTypes() {
    assertThat(
            CLASSES.stream()
                .filter(
                    type ->
                        type.getModifiers().contains(JavaModifier.PUBLIC)
                            && !type.getPackageName().contains(".internal"))
                .flatMap(type -> type.getMembers().stream())
                .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
                .flatMap(member -> member.getAllInvolvedRawTypes().stream())
                .map(JavaClass::getName))
        .isNotEmpty()
        .noneMatch(name -> name.contains(".internal."));
  }
}
