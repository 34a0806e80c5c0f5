package dev.minmove.cli;

import dev.minmove.audit.history.ForwardingHistory;
import dev.minmove.audit.history.History;
import dev.minmove.audit.history.Item;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Help.Ansi;

/** Passes a history on, and keeps one line on a terminal that says how far it has been read. */
final class HistoryProgressLine extends ForwardingHistory {
  private static final long PAUSE_NANOS = Duration.ofMillis(250).toNanos();
  private static final String ERASE_LINE = "\r\033[K";

  private final @Nullable PrintStream terminal;
  private long shownAt = System.nanoTime();
  private boolean visible;
  private long events;

  /** Shows progress only if standard error is a terminal. */
  HistoryProgressLine(History history) {
    super(history);
    this.terminal = errorsGoToTerminal() ? System.err : null;
  }

  /** The portable test is the second choice: it asks about standard output, often a file here. */
  private static boolean errorsGoToTerminal() {
    if ("dumb".equals(System.getenv("TERM"))) {
      return false;
    }
    try {
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString();
      return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
    } catch (IOException | UnsupportedOperationException e) {
      return Ansi.AUTO.enabled();
    }
  }

  @Override
  public @Nullable Item next() {
    Item item = super.next();
    if (terminal != null && item instanceof Item.Journaled entry) {
      events++;
      if (System.nanoTime() - shownAt >= PAUSE_NANOS) {
        String share = progress() < 0 ? "" : (int) (100 * progress()) + "%  ";
        terminal.printf(
            Locale.ROOT,
            "%s%s%,d events, at %s",
            ERASE_LINE,
            share,
            events,
            entry.entry().arrival().truncatedTo(ChronoUnit.SECONDS));
        terminal.flush();
        shownAt = System.nanoTime();
        visible = true;
      }
    }
    return item;
  }

  /** Makes way for other output. */
  void erase() {
    if (terminal != null && visible) {
      terminal.print(ERASE_LINE);
      terminal.flush();
      visible = false;
    }
  }

  @Override
  public void close() {
    erase();
    super.close();
  }
}
