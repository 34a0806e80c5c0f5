package dev.minmove.cli;

import dev.minmove.kafka.daemon.log.Logs;
import java.io.PrintWriter;
import java.util.Collection;
import picocli.CommandLine.Option;

/** The options of the commands that keep a log. */
final class LogOptions {
  @Option(
      names = "--log-format",
      paramLabel = "text|json",
      defaultValue = "${env:MINMOVE_LOG_FORMAT:-text}",
      description = "The form of the log on standard error. Default: text.")
  private Logs.LineFormat format = Logs.LineFormat.TEXT;

  @Option(
      names = "--log-level",
      paramLabel = "error|warn|info|debug",
      defaultValue = "${env:MINMOVE_LOG_LEVEL:-error}",
      description = "How much Kafka and the other libraries may log. Default: error.")
  private Logs.Detail level = Logs.Detail.ERROR;

  void start(PrintWriter err, Collection<String> secrets) {
    Logs.start(err, format, level, secrets);
  }

  /** Says why the command ends. */
  void lastWords(PrintWriter err, String message) {
    Logs.lastWords(err, format, message);
  }
}
