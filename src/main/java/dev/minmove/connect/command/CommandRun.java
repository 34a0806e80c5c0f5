package dev.minmove.connect.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.minmove.connect.PlatformException;
import dev.minmove.connect.executor.MoveRequest;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.utils.Utils;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One run of a command, which outlives the JVM that starts it. So its output goes to files and not
 * to pipes, and a parent of its own writes down how it ended.
 */
final class CommandRun {
  private static final Logger LOG = LoggerFactory.getLogger(CommandRun.class);
  static final Path SHELL = Path.of("/bin/sh");

  /**
   * That parent. Its text is fixed, and neither arguments nor names are ever read as shell code.
   * The variables come from files, since Java would spoil their letters under an ASCII locale; the
   * dot keeps a line feed at the end of a value.
   */
  private static final String PARENT =
      """
      trap : HUP INT TERM
      echo $$ >"$0/pid"
      for minmove_file in "$0"/MINMOVE_*; do
        minmove_value=$(command -p cat "$minmove_file" && echo .) || exit 126
        export "${minmove_file##*/}=${minmove_value%.}"
      done
      "$@"
      minmove_status=$?
      echo $minmove_status >"$0/status"
      exit $minmove_status
      """;

  private static final Duration TIME_TO_CLEAN_UP = Duration.ofSeconds(5);
  private static final int MAX_READ_BYTES = 8 << 10;
  private static final int QUOTED_LINES = 3;

  private final Path directory;

  CommandRun(Path directory) {
    this.directory = directory;
  }

  /**
   * Runs the command to its end. It is ended at the order's deadline, and left running if the
   * thread is interrupted before that.
   *
   * @throws PlatformException unless its exit status is 0
   */
  void perform(OperatorCommand command, MoveRequest order) throws InterruptedException {
    Process process = start(command, order);
    boolean ended = false;
    try {
      long left = Duration.between(Instant.now(), order.deadline()).toMillis();
      ended = process.waitFor(left, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      if (Instant.now().isBefore(order.deadline())) {
        throw e;
      }
    }
    if (!ended) {
      end(process.toHandle());
      throw new PlatformException(command.name() + " was ended at its timeout" + lastWords());
    }
    if (process.exitValue() != 0) {
      throw new PlatformException(
          command.name() + " ended with status " + process.exitValue() + lastWords());
    }
  }

  /** Returns the end of its standard output. */
  String output() {
    return tail("stdout");
  }

  boolean wasStartedHere() {
    return number("pid").isPresent();
  }

  OptionalInt exitStatus() {
    return number("status");
  }

  boolean isRunning() {
    return parent().isPresent();
  }

  /** Ends it and all that it has started, if it is running. */
  void end() {
    parent().ifPresent(CommandRun::end);
  }

  void delete() {
    try {
      Utils.delete(directory.toFile());
    } catch (IOException e) {
      LOG.debug("Cannot delete {}", directory, e);
    }
  }

  static PlatformException unwritable(Path directory, IOException cause) {
    return new PlatformException(
        "cannot run a command in " + directory + " (" + cause + ")", cause);
  }

  private Process start(OperatorCommand command, MoveRequest order) {
    Map<String, String> variables =
        Map.of(
            "MINMOVE_FLEET", order.fleet(),
            "MINMOVE_PLAN", order.plan(),
            "MINMOVE_JOB", order.job(),
            "MINMOVE_FROM", Objects.requireNonNullElse(order.from(), ""),
            "MINMOVE_TO", order.to(),
            "MINMOVE_LIVE", String.valueOf(order.live()));
    if (variables.values().stream().anyMatch(value -> value.indexOf('\0') >= 0)) {
      throw new PlatformException("a name with a NUL character cannot be passed to a program");
    }
    List<String> words = new ArrayList<>(List.of("" + SHELL, "-c", PARENT, "" + directory));
    words.addAll(command.words());
    ProcessBuilder builder =
        new ProcessBuilder(words)
            .directory(command.file().directory().toFile())
            .redirectInput(new File("/dev/null"))
            .redirectOutput(directory.resolve("stdout").toFile())
            .redirectError(directory.resolve("stderr").toFile());
    // Variables that are inherited as they are keep their bytes, whatever the locale.
    Map<String, String> environment = command.environment();
    builder.environment().keySet().retainAll(environment.keySet());
    environment.forEach(builder.environment()::putIfAbsent);
    try {
      Files.createDirectory(
          directory,
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
      for (Map.Entry<String, String> variable : variables.entrySet()) {
        Files.writeString(directory.resolve(variable.getKey()), variable.getValue());
      }
      return builder.start();
    } catch (IOException e) {
      throw unwritable(directory, e);
    }
  }

  /** The id alone might by now be another process's. */
  private Optional<ProcessHandle> parent() {
    OptionalInt pid = number("pid");
    String mark = String.valueOf(directory.getFileName());
    return pid.isEmpty()
        ? Optional.empty()
        : ProcessHandle.of(pid.getAsInt())
            .filter(process -> process.info().commandLine().orElse("").contains(mark));
  }

  /** Finishes even if the thread is interrupted, which the executor does at this very deadline. */
  private static void end(ProcessHandle parent) {
    List<ProcessHandle> started = new ArrayList<>(parent.descendants().toList());
    started.forEach(ProcessHandle::destroy);
    parent
        .onExit()
        .completeOnTimeout(parent, TIME_TO_CLEAN_UP.toMillis(), TimeUnit.MILLISECONDS)
        .join();
    started.addAll(parent.descendants().toList());
    started.forEach(ProcessHandle::destroyForcibly);
    parent.destroyForcibly();
  }

  private String lastWords() {
    String errors = tail("stderr");
    List<String> lines =
        (errors.isBlank() ? output() : errors).lines().filter(line -> !line.isBlank()).toList();
    return lines.isEmpty()
        ? ""
        : ": "
            + String.join(
                " / ", lines.subList(Math.max(0, lines.size() - QUOTED_LINES), lines.size()));
  }

  private OptionalInt number(String file) {
    String text = tail(file).strip();
    return text.matches("\\d{1,9}") ? OptionalInt.of(Integer.parseInt(text)) : OptionalInt.empty();
  }

  /** Leaves out a line that is cut, since half a secret would not be recognised and hidden. */
  private String tail(String name) {
    File file = directory.resolve(name).toFile();
    if (!file.exists()) {
      return "";
    }
    try (InputStream in = new FileInputStream(file)) {
      long skipped = in.skip(Math.max(0, file.length() - MAX_READ_BYTES));
      String text = new String(in.readNBytes(MAX_READ_BYTES), UTF_8);
      return skipped == 0 ? text : "..." + text.replaceFirst("^.*", "");
    } catch (IOException e) {
      throw new PlatformException("cannot read " + file + " (" + e + ")", e);
    }
  }
}
