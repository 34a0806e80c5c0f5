package dev.minmove.connect.link;

import dev.minmove.fleet.event.Event;
import dev.minmove.kafka.client.BatchPublisher;
import dev.minmove.kafka.client.KafkaSettings;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A duty at work on a thread of its own, with the one producer that may write for it. */
final class DutyTurn implements Duty.DutyTerm {
  /** A duty gets this long to store its last words before it is interrupted. */
  private static final Duration GRACE = Duration.ofSeconds(5);

  private final KafkaSettings kafka;
  private final BatchPublisher publisher;
  private final CountDownLatch over = new CountDownLatch(1);
  private final Thread thread;
  private volatile @Nullable Throwable failure;

  DutyTurn(KafkaSettings kafka, String transactionalId, Duty duty) {
    this.kafka = kafka;
    publisher = BatchPublisher.exclusive(kafka, transactionalId);
    thread = new Thread(() -> perform(duty), "connect-duty");
    thread.setDaemon(true);
    thread.setUncaughtExceptionHandler((dead, cause) -> failure = cause);
    thread.start();
  }

  private void perform(Duty duty) {
    try (publisher) {
      // Shuts the last holder out before anything that it wrote is read.
      publisher.publish(List.of());
      duty.perform(this);
    }
  }

  @Override
  public void write(List<Event> events, List<ConnectionRecord> records) {
    if (!events.isEmpty() || !records.isEmpty()) {
      publisher.publish(events, records.stream().map(record -> record.in(kafka.topics())).toList());
    }
  }

  @Override
  public boolean isOver() {
    return over.getCount() == 0;
  }

  @Override
  public void pause(Duration time) {
    try {
      var unused = over.await(time.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      over.countDown();
    }
  }

  boolean hasEnded() {
    return !thread.isAlive();
  }

  @Nullable Throwable failure() {
    return failure;
  }

  void end() {
    over.countDown();
    try {
      thread.join(GRACE.toMillis());
      thread.interrupt();
      thread.join(GRACE.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
