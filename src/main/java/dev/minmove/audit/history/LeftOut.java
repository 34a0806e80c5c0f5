package dev.minmove.audit.history;

import dev.minmove.format.Text;
import java.util.Optional;

/**
 * The events that had been sent when a history was read, and are not in it.
 *
 * @param undecided journal entries that no daemon had decided yet
 * @param unjournaled events that still waited in the input; {@link #UNKNOWN} if nobody could tell
 */
public record LeftOut(long undecided, long unjournaled) {
  public static final long UNKNOWN = -1;
  public static final LeftOut NOTHING = new LeftOut(0, 0);

  /** Waiting events are counted up to this many. */
  public static final long MAX_UNJOURNALED = 100_000;

  /** Returns a sentence on the events that wait in the input, if any do or might. */
  public Optional<String> waiting() {
    if (unjournaled == UNKNOWN) {
      return Optional.of(
          "Whether events wait in the input is not known: the daemon's group has no offsets, or the topic may not be read.");
    }
    return unjournaled == 0
        ? Optional.empty()
        : Optional.of(
            "%s%s in the input %s never journaled; check that a daemon is running and ready."
                .formatted(
                    unjournaled >= MAX_UNJOURNALED ? "At least " : "",
                    Text.count(unjournaled, "event"),
                    unjournaled == 1 ? "waits, and was" : "wait, and were"));
  }
}
