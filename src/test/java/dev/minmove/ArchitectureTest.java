package dev.minmove;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.minmove.solver.Solver;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  /** Each package may import those before it. */
  private static final List<String> PACKAGES =
      List.of("solver", "fleet", "format", "audit", "kafka", "connect", "web", "demo", "cli");

  private static final String SOLVER = pattern("solver");
  private static final String FLEET = pattern("fleet");
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .importUrl(Solver.class.getProtectionDomain().getCodeSource().getLocation());

  @Test
  void everyClassIsInAListedPackage() {
    classes().should().resideInAnyPackage(patterns(PACKAGES)).check(PRODUCT);
  }

  @Test
  void noPackageImportsALaterOne() {
    for (int layer = 0; layer < PACKAGES.size() - 1; layer++) {
      noClasses()
          .that()
          .resideInAPackage(pattern(PACKAGES.get(layer)))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(patterns(PACKAGES.subList(layer + 1, PACKAGES.size())))
          .check(PRODUCT);
    }
  }

  @Test
  void theCoreNeedsOnlyTheJdk() {
    classes()
        .that()
        .resideInAnyPackage(SOLVER, FLEET)
        .should()
        .onlyDependOnClassesThat(
            resideInAnyPackage(SOLVER, FLEET, "java..", "org.jspecify.annotations"))
        .check(PRODUCT);
  }

  @Test
  void theCoreReadsNoClock() {
    forbidInCore(
        "java.lang.System.(nanoTime|currentTimeMillis)\\(.*",
        "java.time.\\w+.now\\(.*",
        "java.time.(Clock|InstantSource)\\..*",
        "java.util.(Date|Calendar)\\..*");
  }

  @Test
  void theCoreDrawsNoUnseededRandomNumber() {
    forbidInCore(
        "java.util.(Random|SplittableRandom).<init>\\(\\)",
        "java.lang.(Strict)?Math.random\\(\\)",
        "java.util.UUID.randomUUID\\(\\)",
        "java.util.Collections.shuffle\\(java.util.List\\)",
        "java.util.concurrent.ThreadLocalRandom\\..*",
        "java.security.SecureRandom\\..*",
        "java.lang.System.identityHashCode\\(.*");
  }

  @Test
  void theCoreStartsNoThread() {
    forbidInCore(
        "java.lang.Thread\\..*",
        "java.util.Timer\\..*",
        "java.util.concurrent.\\w*(Executor|ForkJoin|Future)\\w*\\..*",
        "java.util\\..*\\.parallel\\w*\\(.*");
  }

  @Test
  void theCoreAsksTheMachineNothing() {
    forbidInCore(
        "java.lang.System.(getenv|getProperty)\\(.*",
        "java.lang.Runtime\\..*",
        "java.lang.String.to(Lower|Upper)Case\\(\\)",
        "java.(util.Locale.getDefault|time.ZoneId.systemDefault)\\(.*",
        "java.(net|nio.file)\\..*");
  }

  @Test
  void noTwoClassesShareAName() {
    Map<String, List<String>> classesByName = new TreeMap<>();
    for (JavaClass type : PRODUCT) {
      boolean generated = type.getName().contains(".$") || type.getPackageName().contains(".avro");
      if (!generated && !type.isAnonymousClass() && !type.getSimpleName().isEmpty()) {
        classesByName
            .computeIfAbsent(type.getSimpleName(), name -> new ArrayList<>())
            .add(type.getName());
      }
    }
    classesByName.keySet().removeAll(List.of("Builder", "package-info"));
    assertEquals(
        List.of(), classesByName.values().stream().filter(same -> same.size() > 1).toList());
  }

  private static void forbidInCore(String... members) {
    Pattern forbidden = Pattern.compile(String.join("|", members));
    noClasses()
        .that()
        .resideInAnyPackage(SOLVER, FLEET)
        .should()
        .accessTargetWhere(
            DescribedPredicate.describe(
                "the target matches " + forbidden,
                (JavaAccess<?> access) ->
                    forbidden.matcher(access.getTarget().getFullName()).matches()))
        .check(PRODUCT);
  }

  private static String pattern(String name) {
    return "dev.minmove." + name + "..";
  }

  private static String[] patterns(List<String> names) {
    return names.stream().map(ArchitectureTest::pattern).toArray(String[]::new);
  }
}
