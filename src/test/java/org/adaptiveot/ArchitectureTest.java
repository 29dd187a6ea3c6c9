package org.adaptiveot;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import java.util.stream.Stream;
import org.adaptiveot.core.Internal;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  /** Imports point down this list. */
  private static final List<String> PACKAGES =
      List.of(
          "cli", "ml", "jobs", "sources", "report", "survey", "las", "solver", "game", "math",
          "core");

  private static final String CHANGE = "org.adaptiveot.jobs.change";
  private static final JavaClasses PRODUCT = product();

  private static JavaClasses product() {
    ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
    return new ClassFileImporter()
        .importUrl(Internal.class.getProtectionDomain().getCodeSource().getLocation());
  }

  private static String[] packages(int from, int to) {
    return PACKAGES.subList(from, to).stream()
        .map(name -> "org.adaptiveot." + name + "..")
        .toArray(String[]::new);
  }

  @Test
  void everyClassLiesInAListedPackage() {
    classes().should().resideInAnyPackage(packages(0, PACKAGES.size())).check(PRODUCT);
  }

  @Test
  void importsPointDown() {
    for (int k = 1; k < PACKAGES.size(); k++) {
      noClasses()
          .that()
          .resideInAnyPackage(packages(k, PACKAGES.size()))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages(0, k))
          .check(PRODUCT);
    }
  }

  @Test
  void theMathematicsAndTheFormatsKnowNeitherSparkNorHadoop() {
    noClasses()
        .that()
        .resideInAnyPackage(packages(PACKAGES.indexOf("report"), PACKAGES.size()))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.spark..", "org.apache.hadoop..")
        .check(PRODUCT);
  }

  @Test
  void theStagesOfChangeImportOnlyEarlierOnes() {
    List<String> stages =
        List.of(
            "settings",
            "engine",
            "spark",
            "read",
            "register",
            "plan",
            "window",
            "objects",
            "write");
    for (int k = 0; k < stages.size(); k++) {
      Stream<String> later = stages.stream().skip(k + 1).map(stage -> CHANGE + "." + stage);
      noClasses()
          .that()
          .resideInAPackage(CHANGE + "." + stages.get(k))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(Stream.concat(Stream.of(CHANGE), later).toArray(String[]::new))
          .check(PRODUCT);
    }
  }

  @Test
  void onePackageOfChangeKnowsSpark() {
    noClasses()
        .that()
        .resideInAPackage(CHANGE + "..")
        .and()
        .resideOutsideOfPackage(CHANGE + ".spark")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.spark..", "scala..")
        .check(PRODUCT);
  }

  @Test
  void onlyMathUsesTheVectorApiOrFactorsMatrices() {
    noClasses()
        .that()
        .resideOutsideOfPackage("org.adaptiveot.math")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "jdk.incubator.vector", "breeze.linalg..", "org.apache.commons.math3.linear")
        .check(PRODUCT);
  }

  @Test
  void noTwoClassesShareAName() {
    assertThat(
            PRODUCT.stream()
                .filter(JavaClass::isTopLevelClass)
                .map(JavaClass::getSimpleName)
                .filter(name -> !name.equals("package-info")))
        .doesNotHaveDuplicates();
  }

  @Test
  void everyPackageButTheLibraryIsMarkedInternal() {
    var unmarked =
        PRODUCT.stream()
            .map(JavaClass::getPackage)
            .filter(found -> !found.isAnnotatedWith(Internal.class))
            .map(found -> found.getName())
            .distinct();
    assertThat(unmarked).isSubsetOf("org.adaptiveot.ml");
  }
}
