package dev.minmove.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the real script. Scripts stand in for Maven and Java, as a real build takes a minute. */
@DisabledOnOs(OS.WINDOWS)
class LauncherIT {
  private static final List<String> TOOLS =
      List.of("sed", "find", "readlink", "mkdir", "ln", "rm", "mv", "touch", "sleep", "dd");
  private static final String MAVEN =
      """
      case "$*" in *-v) echo "Apache Maven ${MAVEN_VERSION:-3.8.7}"; exit ;; esac
      echo built >> builds; echo "maven speaks"; sleep "${BUILD_SECONDS:-0}"
      echo thin > target/minmove.jar
      [ -z "${BUILD_FAILS:-}" ] || exit 1
      dd if=/dev/null of=target/minmove.jar bs=1024 seek=20000 2>/dev/null
      """;

  @TempDir Path root;
  private Path checkout;
  private Path launcher;
  private final Map<String, String> environment = new HashMap<>();

  @BeforeEach
  void layOutACheckoutWithSpacesInItsPath() throws IOException {
    checkout = Files.createDirectories(root.toRealPath().resolve("my check out"));
    launcher = checkout.resolve("minmove");
    Files.copy(Path.of("minmove"), launcher, StandardCopyOption.COPY_ATTRIBUTES);
    for (String source : List.of("pom.xml", "src/main/A.java", "avro-schemas/A.avsc")) {
      Files.createDirectories(checkout.resolve(source).getParent());
      Files.createFile(checkout.resolve(source));
    }
    age(checkout, 60);
    script("bin/mvn", MAVEN);
    script("a jdk/bin/java", "printf '%s\\n' \"$PPID\" \"$@\"; exit 7");
    script("a jdk/bin/javac", "");
    Files.writeString(root.resolve("a jdk/release"), "JAVA_VERSION=\"17.0.2\"\n");
    for (String tool : TOOLS) {
      Path real =
          Stream.of(System.getenv("PATH").split(":", -1))
              .map(directory -> Path.of(directory, tool))
              .filter(Files::isExecutable)
              .findFirst()
              .orElseThrow();
      script("bin/" + tool, "exec '" + real + "' \"$@\"");
    }
    environment.put("PATH", root.resolve("bin").toString());
    environment.put("JAVA_HOME", root.resolve("a jdk").toString());
  }

  @Test
  void buildsOnStandardErrorThenBecomesJava() throws Exception {
    Ran ran = launch("solve", "a file.json", "*");

    assertThat(ran.status()).isEqualTo(7);
    assertThat(ran.err()).contains("maven speaks");
    assertThat(ran.out().lines())
        .startsWith(Long.toString(ProcessHandle.current().pid()))
        .doesNotContain("maven speaks")
        .endsWith("-jar", checkout + "/target/minmove.jar", "solve", "a file.json", "*");
  }

  @Test
  void writesTheClassArchiveWithoutCompiling() throws Exception {
    script("a jdk/bin/java", "echo \"$*\" >> '" + root.resolve("calls") + "'");

    launch("solve");

    assertThat(Files.readAllLines(root.resolve("calls")))
        .filteredOn(call -> call.contains("ArchiveClassesAtExit"))
        .singleElement()
        .asString()
        .contains("-Xint", "dev.minmove.cli.SolveWarmUp");
  }

  @Test
  void findsItsCheckoutThroughAChainOfLinks() throws Exception {
    Files.createSymbolicLink(root.resolve("bin/relative"), Path.of("../my check out/minmove"));
    launcher = Files.createSymbolicLink(root.resolve("absolute"), root.resolve("bin/relative"));

    assertThat(launch().out()).contains(checkout + "/target/minmove.jar");
  }

  @ParameterizedTest
  @ValueSource(strings = {"pom.xml", "src/main/A.java", "avro-schemas/A.avsc"})
  void buildsAgainOnlyWhenASourceIsNewer(String source) throws Exception {
    launch();
    assertThat(launch().err()).isEmpty();
    assertThat(builds()).isEqualTo(1);

    age(checkout.resolve("target"), 30);
    age(checkout.resolve(source), 10);
    launch();

    assertThat(builds()).isEqualTo(2);
  }

  @Test
  void startsAtTheSameTimeShareOneBuild() throws Exception {
    environment.put("BUILD_SECONDS", "1");
    Callable<Ran> start = this::launch;
    ExecutorService pool = Executors.newFixedThreadPool(3);
    try {
      for (Future<Ran> ran : pool.invokeAll(List.of(start, start, start))) {
        assertThat(ran.get().status()).isEqualTo(7);
      }
    } finally {
      pool.shutdown();
    }
    assertThat(builds()).isEqualTo(1);
  }

  @Test
  void takesOverTheLockOfABuildThatWasKilled() throws Exception {
    Process gone = new ProcessBuilder("sh", "-c", "exit").start();
    gone.waitFor();
    Files.createDirectory(checkout.resolve("target"));
    Files.createSymbolicLink(
        checkout.resolve("target/launcher.lock"), Path.of(Long.toString(gone.pid())));

    assertThat(launch().status()).isEqualTo(7);
  }

  @Test
  void doesNotRunWhatAFailedBuildLeft() throws Exception {
    environment.put("BUILD_FAILS", "yes");
    assertRefused("the build failed");

    environment.remove("BUILD_FAILS");
    launch();

    assertThat(builds()).isEqualTo(2);
  }

  @Test
  void javaOptsAreSplitAndMayChooseTheCollector() throws Exception {
    assertThat(launch("solve").out()).contains("UseSerialGC");
    assertThat(launch("run").out()).doesNotContain("UseSerialGC");

    environment.put("JAVA_OPTS", "-Xmx1g  -XX:+UseZGC");

    assertThat(launch("solve").out().lines())
        .containsSequence("-Xmx1g", "-XX:+UseZGC", "-jar")
        .doesNotContain("-XX:+UseSerialGC");
  }

  @Test
  void namesAMissingOrOldTool() throws Exception {
    environment.put("MAVEN_VERSION", "3.5.4");
    assertRefused("3.6.3 or later");
    environment.remove("MAVEN_VERSION");
    Files.delete(root.resolve("a jdk/bin/javac"));
    assertRefused("install a full JDK");
    Files.delete(root.resolve("bin/mvn"));
    assertRefused("mvn was not found");
    Files.writeString(root.resolve("a jdk/release"), "JAVA_VERSION=\"11.0.2\"\n");
    assertRefused("is Java 11.0.2; JDK 17 or later");
    environment.put("JAVA_HOME", root.toString());
    assertRefused("has no bin/java");
    environment.remove("JAVA_HOME");
    assertRefused("java was not found");
    script("bin/java", "echo 'java version \"1.8.0_402\"' >&2");
    assertRefused("is Java 1.8.0_402");
  }

  private void assertRefused(String reason) throws Exception {
    Ran ran = launch();
    assertThat(ran.status()).isEqualTo(2);
    assertThat(ran.out()).isEmpty();
    assertThat(ran.err().lines()).last().asString().startsWith("minmove: ").contains(reason);
  }

  private Ran launch(String... arguments) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(launcher.toString()));
    command.addAll(List.of(arguments));
    ProcessBuilder builder = new ProcessBuilder(command).directory(root.toFile());
    builder.environment().clear();
    builder.environment().putAll(environment);
    return Ran.toEnd(builder, root);
  }

  private int builds() throws IOException {
    return Files.readAllLines(checkout.resolve("builds")).size();
  }

  private void script(String name, String body) throws IOException {
    Path file = root.resolve(name);
    Files.createDirectories(file.getParent());
    Files.writeString(file, "#!/bin/sh\n" + body + "\n");
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwx------"));
  }

  private static void age(Path tree, int seconds) throws IOException {
    FileTime then = FileTime.from(Instant.now().minusSeconds(seconds));
    try (Stream<Path> files = Files.walk(tree)) {
      for (Path file : files.toList()) {
        Files.setLastModifiedTime(file, then);
      }
    }
  }
}
