package dev.minmove.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The launcher discards what the warm-up prints, so only this would notice that it has broken. */
class SolveWarmUpTest {
  @Test
  void reachesProofsStopsAndPartialRepairsAndLeavesNoFile(@TempDir Path folder) throws IOException {
    StringWriter out = new StringWriter();

    SolveWarmUp.run(folder.resolve("warm-up.json"), new PrintWriter(out));

    assertThat(out.toString())
        .contains("\"OPTIMAL\"", "\"INFEASIBLE\"")
        .containsPattern("\"stopWave\":\\d")
        .doesNotContain("minmove: ");
    assertThat(folder).isEmptyDirectory();
  }
}
