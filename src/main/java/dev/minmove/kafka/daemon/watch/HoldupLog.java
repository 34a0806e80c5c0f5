package dev.minmove.kafka.daemon.watch;

import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.apache.kafka.common.utils.KafkaThread;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** Logs each holdup, again every minute while it lasts, and the end of them all. */
public final class HoldupLog implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(HoldupLog.class);
  private static final Duration ROUTINE_PATIENCE = Duration.ofSeconds(20);
  private static final Duration REMINDER = Duration.ofMinutes(1);

  private final Supplier<List<Holdup>> holdups;
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(
          task -> KafkaThread.daemon("minmove-holdup-log", task));

  /** When each kind of holdup is next to be logged. */
  private final Map<String, Long> dueNanos = new HashMap<>();

  private boolean warned;

  public HoldupLog(Supplier<List<Holdup>> holdups) {
    this.holdups = holdups;
    var unused = timer.scheduleWithFixedDelay(this::look, 0, 500, TimeUnit.MILLISECONDS);
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }

  private void look() {
    long now = System.nanoTime();
    List<Holdup> present = holdups.get();
    dueNanos.keySet().retainAll(present.stream().map(Holdup::kind).toList());
    Set<String> logged = new HashSet<>();
    for (Holdup holdup : present) {
      long first = holdup.routine() ? now + ROUTINE_PATIENCE.toNanos() : now;
      if (now - dueNanos.computeIfAbsent(holdup.kind(), kind -> first) >= 0) {
        LOG.atLevel(holdup.routine() ? Level.INFO : Level.WARN)
            .log("Waiting: {}", holdup.sentence());
        logged.add(holdup.kind());
        warned |= !holdup.routine();
      }
    }
    logged.forEach(kind -> dueNanos.put(kind, now + REMINDER.toNanos()));
    if (warned && present.isEmpty()) {
      LOG.info("Nothing holds the daemon up any more");
      warned = false;
    }
  }
}
