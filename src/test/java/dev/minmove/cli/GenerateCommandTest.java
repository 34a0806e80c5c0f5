package dev.minmove.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.format.file.Snapshots;
import dev.minmove.format.text.InputOptions;
import dev.minmove.solver.Problem;
import dev.minmove.solver.paper.PaperProblems;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GenerateCommandTest {
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  private int run(String... args) {
    return Main.run(new PrintWriter(out), new PrintWriter(err), args);
  }

  @Test
  void printsANearlyFullFleetThatSolveReads(@TempDir Path folder) throws IOException {
    assertThat(run("generate", "--servers", "20", "--seed", "7")).isZero();
    Path file = Files.writeString(folder.resolve("fleet.json"), out.toString());
    Problem problem = Snapshots.read(file, InputOptions.DEFAULT);
    assertThat(problem).isEqualTo(PaperProblems.generate(20, 100, 7));
    long[] loads =
        problem.jobs().stream().mapToLong(job -> job.load().thousandths(0) / 1000).toArray();
    assertThat(Arrays.stream(loads).sum()).isBetween(20 * 98L, 20 * 100L);
    assertThat(Arrays.stream(loads).max().orElseThrow()).isLessThanOrEqualTo(30);
    assertThat(run("solve", file.toString())).isZero();
  }

  @Test
  void refusesAFleetWithoutServers() {
    assertThat(run("generate", "--servers", "0")).isEqualTo(2);
    assertThat(err.toString()).contains("--servers must be from 1");
  }
}
