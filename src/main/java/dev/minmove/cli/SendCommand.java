package dev.minmove.cli;

import dev.minmove.fleet.event.Event;
import dev.minmove.format.InputException;
import dev.minmove.format.Text;
import dev.minmove.format.draft.EventDraft;
import dev.minmove.format.file.EventLog;
import dev.minmove.format.file.Snapshots;
import dev.minmove.format.text.InputOptions;
import dev.minmove.format.text.Source;
import dev.minmove.kafka.client.BrokerException;
import dev.minmove.kafka.client.EventPublisher;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.solver.Problem;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Writes a file's events to a daemon's input topic. */
@Command(
    name = "send",
    sortOptions = false,
    abbreviateSynopsis = true,
    header = "Sends events or a snapshot to a running daemon.",
    description = {
      "A file is checked to its end first, so a mistake in it sends nothing. Standard input and"
          + " pipes are sent as they come, up to the first mistake.",
      "A snapshot goes as one batch that sets each server, group and job in it, and removes none."
    })
final class SendCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "FILE",
      description =
          "A log or a snapshot, in any form that replay or solve reads; - is standard input.")
  private Path file = Path.of("-");

  @Option(
      names = "--fleet",
      paramLabel = "ID",
      description =
          "The fleet of events that name none. For a snapshot or a CSV log the default is '"
              + EventLog.DEFAULT_FLEET
              + "'.")
  private @Nullable String fleet;

  @Option(
      names = "--snapshot",
      paramLabel = "FILE",
      description = "A snapshot to send before the log, as a CSV log of readings needs.")
  private @Nullable Path snapshot;

  @Option(
      names = "--source",
      paramLabel = "NAME",
      description =
          "The source of events that name none, so that other producers do not end their batch.")
  private @Nullable String source;

  @Mixin private InputFlags input;
  @Mixin private KafkaOptions kafka;

  private long sent;

  @Override
  public Integer call() {
    KafkaSettings settings = kafka.settings();
    InputOptions options = input.options(spec.commandLine().getErr());
    Problem start = snapshot == null ? null : Snapshots.read(snapshot, options);
    if (!isStream()) {
      read(start, options, event -> {});
      // The check has given every warning.
      options = input.options(new PrintWriter(Writer.nullWriter()));
    }
    try (EventPublisher publisher = EventPublisher.open(settings)) {
      send(start, options, publisher);
    }
    spec.commandLine()
        .getOut()
        .println("Sent " + Text.count(sent, "event") + " to " + settings.topics().events() + ".");
    return ExitStatus.SUCCESS;
  }

  private void send(@Nullable Problem start, InputOptions options, EventPublisher publisher) {
    try {
      read(
          start,
          options,
          event -> {
            publisher.publish(event);
            sent++;
          });
      publisher.flush();
    } catch (BrokerException e) {
      throw new InputException(e.getMessage() + "; some of the events may have been sent", e);
    } catch (InputException e) {
      publisher.flush();
      throw new InputException(
          e.getMessage() + " (" + Text.count(sent, "event") + " sent before this)", e);
    }
  }

  private void read(@Nullable Problem start, InputOptions options, Consumer<Event> sink) {
    Consumer<Event> each =
        source == null
            ? sink
            : event ->
                sink.accept(
                    event.source() == null
                        ? EventDraft.withinLimits(event.withSource(source))
                        : event);
    if (Files.isDirectory(file) && start == null) {
      String id = Objects.requireNonNullElse(fleet, EventLog.DEFAULT_FLEET);
      Snapshots.events(Snapshots.read(file, options), id, null).forEach(each);
      return;
    }
    try (EventLog log = EventLog.open(Source.of(file, options), fleet, start)) {
      for (Event event = log.next(); event != null; event = log.next()) {
        each.accept(event);
      }
    }
  }

  /** Whether the file can be read only once. */
  private boolean isStream() {
    return file.toString().equals("-")
        || (Files.exists(file) && !Files.isRegularFile(file) && !Files.isDirectory(file));
  }
}
