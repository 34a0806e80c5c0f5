package dev.minmove.kafka.stream;

import java.time.Duration;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.jspecify.annotations.Nullable;

/**
 * Commits one task's work soon while its thread keeps up. A thread does nothing else during a
 * commit, so one that is behind is left to the longer {@code commit.interval.ms}.
 */
public final class CommitPacer {
  /** The Streams property that turns pacing on. */
  public static final String PROPERTY = "minmove.paced.commits";

  private static final Duration SOON = Duration.ofMillis(10);

  /** A longer wait shows that the thread is behind. The commit interval alone must not cause it. */
  private static final long LATE_MILLIS = 500;

  /** What the tasks of one thread know together, as they share its transaction. */
  static final class ThreadDelay {
    private long lateAt;
  }

  private final ProcessingContext context;
  private final ThreadDelay delay;
  private final boolean enabled;
  private @Nullable Cancellable timer;

  CommitPacer(ProcessingContext context, ThreadDelay delay) {
    this.context = context;
    this.delay = delay;
    enabled = context.appConfigs().containsKey(PROPERTY);
  }

  void took(long timestamp) {
    long now = context.currentSystemTimeMs();
    if (now - timestamp > LATE_MILLIS) {
      delay.lateAt = now;
    } else if (enabled && timer == null) {
      // A timer that ran on would have an idle task commit for ever.
      timer = context.schedule(SOON, PunctuationType.WALL_CLOCK_TIME, this::commitUnlessBehind);
    }
  }

  private void commitUnlessBehind(long now) {
    if (timer != null) {
      timer.cancel();
      timer = null;
    }
    if (Math.abs(now - delay.lateAt) > LATE_MILLIS) {
      context.commit();
    }
  }
}
