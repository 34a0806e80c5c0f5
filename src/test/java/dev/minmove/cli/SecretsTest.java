package dev.minmove.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SecretsTest {
  @Test
  void comesFromTheVariableOrFromAFileWithoutItsLineEnd(@TempDir Path directory)
      throws IOException {
    Path file = Files.writeString(directory.resolve("token"), "filed\n");

    assertThat(Secrets.read("T", Map.of())).isNull();
    assertThat(Secrets.read("T", Map.of("T", "given"))).isEqualTo("given");
    assertThat(Secrets.read("T", Map.of("T_FILE", file.toString()))).isEqualTo("filed");
  }

  @Test
  void isNeverSilentlyAbsent() {
    assertThatThrownBy(() -> Secrets.read("T", Map.of("T", " "))).hasMessageContaining("empty");
    assertThatThrownBy(() -> Secrets.read("T", Map.of("T", "a", "T_FILE", "b")))
        .hasMessageContaining("not both");
    assertThatThrownBy(() -> Secrets.read("T", Map.of("T_FILE", "pasted-by-mistake")))
        .hasMessageContaining("T_FILE")
        .hasMessageNotContaining("pasted-by-mistake");
  }
}
