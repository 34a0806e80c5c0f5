package dev.minmove.solver;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.testing.ManualPage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LibraryPageTest {
  @TempDir Path folder;

  @Test
  void exampleRunsOnTheSolverAloneAndPrintsWhatThePageSays() throws Exception {
    Path source =
        Files.writeString(
            folder.resolve("Rebalance.java"), ManualPage.blocks("library.md", "java").get(0));
    Path classes =
        Path.of(Solver.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    copy(classes.resolve("dev/minmove/solver"), folder.resolve("dev/minmove/solver"));
    Path output = folder.resolve("output");
    Path errors = folder.resolve("errors");
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();

    Process run =
        new ProcessBuilder(java, "-cp", folder.toString(), source.toString())
            .redirectOutput(output.toFile())
            .redirectError(errors.toFile())
            .start();
    try {
      assertThat(run.waitFor(3, TimeUnit.MINUTES)).isTrue();
    } finally {
      run.destroyForcibly();
    }

    assertThat(Files.readString(output))
        .as(Files.readString(errors))
        .isEqualToNormalizingNewlines(ManualPage.blocks("library.md", "text").get(0));
  }

  private static void copy(Path from, Path to) throws IOException {
    try (Stream<Path> files = Files.walk(from)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        Path copy = to.resolve(from.relativize(file));
        Files.createDirectories(copy.getParent());
        Files.copy(file, copy);
      }
    }
  }
}
