package dev.minmove.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The real servers and tools that some tests need, which are looked for on the PATH. */
public final class Programs {
  /** How a tool ended, and both of its output streams. */
  public record Finished(int status, String output) {
    /** Returns the output of a tool that must have succeeded. */
    public String orFail() {
      if (status != 0) {
        throw new AssertionError("exit status " + status + ":\n" + output);
      }
      return output;
    }
  }

  private Programs() {}

  public static Optional<Path> find(String name) {
    return Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1))
        .map(directory -> Path.of(directory, name).toAbsolutePath())
        .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
        .findFirst();
  }

  /** Returns the program, or skips the test and says so. */
  public static Path require(String name) {
    return find(name)
        .orElseGet(
            () -> {
              String reason = name + " is not on the PATH; .ci/run installs it";
              System.err.println("SKIPPED: " + reason);
              return abort(reason);
            });
  }

  /** Runs a tool to its end, with a text on its standard input. */
  public static Finished run(String name, String input, List<String> arguments) {
    try {
      Process process = command(name, arguments).start();
      try (OutputStream in = process.getOutputStream()) {
        in.write(input.getBytes(UTF_8));
      }
      String output = new String(process.getInputStream().readAllBytes(), UTF_8);
      return new Finished(process.onExit().join().exitValue(), output);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Starts a server, whose output goes to a new file in the directory. */
  public static ChildProcess serve(String name, Path directory, List<String> arguments) {
    return ChildProcess.of(name, command(name, arguments), directory);
  }

  private static ProcessBuilder command(String name, List<String> arguments) {
    List<String> command = new ArrayList<>(List.of(require(name).toString()));
    command.addAll(arguments);
    return new ProcessBuilder(command).redirectErrorStream(true);
  }
}
