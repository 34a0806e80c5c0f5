package dev.minmove.demo;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.testing.ChildProcess;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoIT {
  @Test
  void playsEverySceneThroughKafkaAndLeavesNothingBehind(@TempDir Path directory) {
    List<String> arguments = List.of("demo", "--speed", "6", "--port", "0", "--kafka-port", "0");
    try (ChildProcess demo = ChildProcess.start(directory, Map.of(), arguments)) {
      demo.awaitThat("the end of the scale-out", () -> demo.output().contains("== Scale-in"));
      assertThat(directory).isDirectoryContaining("glob:**/minmove-demo*");

      assertThat(demo.terminate()).isZero();

      assertThat(demo.output())
          .containsPattern("Dashboard: http://127.0.0.1:\\d+")
          .containsSubsequence("== Spike", " plan ", "== Failed move", " fails: ", " plan ")
          .containsSubsequence("== Rack failure", " plan ", "has power again")
          .containsSubsequence("== Drain", " plan ", "out of the rack", "== Scale-out")
          .containsSubsequence("== Scale-out", "Short of cpu", "The autoscaler adds", " plan ")
          .doesNotContain("\tat ");
      assertThat(directory).isDirectoryNotContaining("glob:**/minmove-demo*");
    }
  }
}
