package dev.minmove.testing;

import dev.minmove.cli.Main;
import dev.minmove.kafka.client.KafkaSettings;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;

/** Runs {@code minmove} commands in the test's own JVM. */
public final class Commands {
  /** How a command ended, and what it printed. */
  public record Result(int status, String out, String err) {}

  private Commands() {}

  /** Runs a command with the brokers and the topic prefix of the settings. */
  public static Result run(KafkaSettings kafka, String... command) {
    return run(arguments(kafka, command).toArray(String[]::new));
  }

  public static Result run(String... command) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status = Main.run(new PrintWriter(out), new PrintWriter(err), command);
    return new Result(status, out.toString(), err.toString());
  }

  /** The words given, followed by the flags that name the brokers and the topic prefix. */
  public static List<String> arguments(KafkaSettings kafka, String... words) {
    List<String> arguments = new ArrayList<>(List.of(words));
    arguments.addAll(List.of("--bootstrap-servers", kafka.bootstrapServers()));
    arguments.addAll(List.of("--topic-prefix", kafka.topics().prefix()));
    return arguments;
  }
}
