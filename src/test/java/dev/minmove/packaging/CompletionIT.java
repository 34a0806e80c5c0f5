package dev.minmove.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.cli.Main;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@DisabledOnOs(OS.WINDOWS)
class CompletionIT {
  /** Calls the registered function as bash does on Tab. */
  private static final String PRESS_TAB =
      """
      source "$0"
      COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); COMP_LINE="$*"
      [[ $(complete -p minmove) =~ -F\\ ([^ ]+) ]] && "${BASH_REMATCH[1]}"
      printf '%s\\n' "${COMPREPLY[@]}"
      """;

  @TempDir Path directory;

  @Test
  void bashCompletesCommandsFlagsAndValues() throws Exception {
    StringWriter script = new StringWriter();
    assertThat(Main.run(new PrintWriter(script), new PrintWriter(new StringWriter()), "completion"))
        .isZero();
    Files.writeString(directory.resolve("completion.bash"), script.toString());

    assertThat(complete("r")).containsExactlyInAnyOrder("run", "replay");
    assertThat(complete("solve", "--ti")).containsExactly("--time-limit");
    assertThat(complete("solve", "--format", ""))
        .map(String::toLowerCase)
        .containsExactlyInAnyOrder("table", "json");
  }

  private List<String> complete(String... words) throws Exception {
    List<String> command =
        new ArrayList<>(List.of("bash", "-c", PRESS_TAB, "./completion.bash", "minmove"));
    command.addAll(List.of(words));
    return Ran.toEnd(new ProcessBuilder(command).directory(directory.toFile()), directory)
        .out()
        .lines()
        .toList();
  }
}
