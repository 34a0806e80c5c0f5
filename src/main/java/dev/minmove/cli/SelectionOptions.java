package dev.minmove.cli;

import dev.minmove.audit.history.Selection;
import dev.minmove.format.InputException;
import dev.minmove.format.value.Durations;
import dev.minmove.format.value.Times;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options with which {@code audit} and {@code export} take a part of the record. */
final class SelectionOptions {
  @Option(names = "--fleet", paramLabel = "ID", description = "This fleet alone.")
  private @Nullable String fleet;

  @Option(
      names = "--since",
      paramLabel = "TIME",
      description =
          "Start each fleet at its last checkpoint before this time, such as 2026-03-01 (UTC), 2026-03-01T08:00+01:00, or 7d for so long ago.")
  private @Nullable String since;

  @Option(
      names = "--until",
      paramLabel = "TIME",
      description = "Stop after the events that had arrived by this time.")
  private @Nullable String until;

  Selection selection() {
    Instant now = Instant.ofEpochMilli(System.currentTimeMillis());
    return new Selection(fleet, time("--since", since, now), time("--until", until, now));
  }

  private static @Nullable Instant time(String flag, @Nullable String text, Instant now) {
    if (text == null) {
      return null;
    }
    try {
      if (!text.strip().matches("(\\d+(\\.\\d+)? ?(ms|s|m|h|d) ?)+")) {
        return Times.parse(text);
      }
      return Times.ofMillis(Math.max(0, now.toEpochMilli() - Durations.parse(text).toMillis()));
    } catch (InputException e) {
      throw new InputException(flag + ": " + e.getMessage(), e);
    }
  }
}
