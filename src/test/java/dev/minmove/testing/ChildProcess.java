package dev.minmove.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import dev.minmove.cli.Main;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.awaitility.core.ConditionTimeoutException;

/** A {@code minmove} command in a JVM of its own on the test's class path, or another server. */
public final class ChildProcess implements AutoCloseable {
  /** How long a test waits for anything. Only a failing test waits this long. */
  public static final Duration PATIENCE = Duration.ofMinutes(3);

  private static final int SHOWN_CHARACTERS = 6_000;

  private final String name;
  private final Process process;
  private final Path log;

  private ChildProcess(String name, Process process, Path log) {
    this.name = name;
    this.process = process;
    this.log = log;
  }

  /**
   * Starts the command. Both of its output streams go to a new file in the directory.
   *
   * @param environment added to the test's own, from which every MINMOVE_ variable is removed
   */
  public static ChildProcess start(
      Path directory, Map<String, String> environment, List<String> arguments) {
    return startThrough(List.of(), directory, environment, arguments);
  }

  /** Like {@link #start}, through a command that then becomes the JVM. */
  static ChildProcess startThrough(
      List<String> launcher,
      Path directory,
      Map<String, String> environment,
      List<String> arguments) {
    List<String> program =
        List.of("-cp", System.getProperty("java.class.path"), Main.class.getName());
    return launch(new ProcessBuilder(launcher), program, directory, environment, arguments);
  }

  /** Like {@link #start}, but from the packaged jar, and working in the directory. */
  public static ChildProcess startJar(Path jar, Path directory, List<String> arguments) {
    List<String> program = List.of("-jar", jar.toAbsolutePath().toString());
    return launch(
        new ProcessBuilder().directory(directory.toFile()),
        program,
        directory,
        Map.of(),
        arguments);
  }

  private static ChildProcess launch(
      ProcessBuilder builder,
      List<String> program,
      Path directory,
      Map<String, String> environment,
      List<String> arguments) {
    List<String> command = new ArrayList<>(builder.command());
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xmx1g"));
    // A process that is killed leaves its unpacked native libraries behind.
    command.add("-Djava.io.tmpdir=" + directory);
    command.addAll(program);
    command.addAll(arguments);
    builder.command(command).environment().keySet().removeIf(name -> name.startsWith("MINMOVE_"));
    builder.environment().putAll(environment);
    return of("minmove", builder, directory);
  }

  static ChildProcess of(String name, ProcessBuilder builder, Path directory) {
    try {
      Path log = Files.createTempFile(Files.createDirectories(directory), name, ".log");
      Process process = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
      Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
      return new ChildProcess(name, process, log);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** All that it has printed so far. */
  public String output() {
    try {
      return new String(Files.readAllBytes(log), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Its standard input. */
  public OutputStream input() {
    return process.getOutputStream();
  }

  public long pid() {
    return process.pid();
  }

  public boolean isAlive() {
    return process.isAlive();
  }

  /** Waits for a condition, and fails with the output if the process ends or time runs out. */
  public void awaitThat(String what, Callable<Boolean> condition) {
    try {
      await()
          .atMost(PATIENCE)
          .pollDelay(Duration.ZERO)
          .pollInterval(Duration.ofMillis(100))
          .pollInSameThread()
          .dontCatchUncaughtExceptions()
          .until(
              () -> {
                boolean wasAlive = isAlive();
                boolean holds = condition.call();
                if (!holds && !wasAlive) {
                  throw failure("ended with status " + process.exitValue() + " before: " + what);
                }
                return holds;
              });
    } catch (ConditionTimeoutException e) {
      throw failure("never got to: " + what);
    }
  }

  /** Waits for it to end by itself, and returns its exit status. */
  public int awaitExit() {
    awaitThat("its end", () -> !isAlive());
    return process.exitValue();
  }

  /** Sends SIGTERM, and returns its exit status. */
  public int terminate() {
    process.destroy();
    return awaitExit();
  }

  /** Sends SIGKILL, and waits until it is gone. */
  public void kill() {
    process.destroyForcibly();
    awaitExit();
  }

  /** Sends a signal by its name, such as STOP, CONT or INT. */
  public void signal(String name) {
    try {
      Process kill = new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid()).start();
      if (kill.onExit().join().exitValue() != 0) {
        throw failure("could not be sent SIG" + name);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    kill();
  }

  private AssertionError failure(String what) {
    String output = output();
    return new AssertionError(
        "%s %s\n%s"
            .formatted(
                name, what, output.substring(Math.max(0, output.length() - SHOWN_CHARACTERS))));
  }
}
