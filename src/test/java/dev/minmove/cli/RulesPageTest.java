package dev.minmove.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.testing.Commands;
import dev.minmove.testing.ManualPage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RulesPageTest {
  @Test
  void theExampleGetsTheAnswersThatThePageShows(@TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("racks.yaml"), ManualPage.blocks("rules.md", "yaml").get(0));

    Commands.Result result =
        Commands.run("solve", "--work-limit=10000000", "--survive=rack", file.toString());

    assertThat(result.status()).isZero();
    assertThat(ManualPage.blocks("rules.md", "text"))
        .hasSize(2)
        .allSatisfy(shown -> assertThat(result.out()).containsSequence(shown));
  }
}
