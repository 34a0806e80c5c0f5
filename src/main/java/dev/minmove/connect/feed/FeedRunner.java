package dev.minmove.connect.feed;

import dev.minmove.connect.PlatformException;
import dev.minmove.connect.health.ConnectionHealth;
import dev.minmove.connect.link.ConnectionWriter;
import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Event;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Asks one feed again and again, and sends what is new in its answers. */
final class FeedRunner implements AutoCloseable {
  private static final int MOST_DOUBLINGS = 3;
  private static final Duration LONGEST_BACK_OFF = Duration.ofMinutes(5);

  private final String fleet;
  private final FeedSettings settings;
  private final InventoryChanges inventory;
  private final ConnectionWriter writer;
  private final ConnectionHealth health;
  private final FeedObserver observer;
  private final CountDownLatch asked = new CountDownLatch(1);
  private final CountDownLatch closed = new CountDownLatch(1);
  private @Nullable Observation last;
  private Set<String> notes = Set.of();
  private int failuresInARow;

  FeedRunner(
      String fleet,
      FeedSettings settings,
      InventoryChanges inventory,
      ConnectionWriter writer,
      ConnectionHealth health) {
    this.fleet = fleet;
    this.settings = settings;
    this.inventory = inventory;
    this.writer = writer;
    this.health = health;
    observer = new FeedObserver(settings);
  }

  boolean listsJobs() {
    return settings.feed().measures().isEmpty();
  }

  void noteMove(String job, Instant time) {
    if (listsJobs()) {
      inventory.noteMove(job, time);
    }
  }

  /**
   * Runs until it is closed, or the writer fails.
   *
   * @param earlier get their first try before this one, as a reading of an unknown job is dropped
   */
  void run(List<FeedRunner> earlier) throws InterruptedException {
    for (FeedRunner other : earlier) {
      other.asked.await();
    }
    Duration pause = Duration.ZERO;
    while (!closed.await(pause.toNanos(), TimeUnit.NANOSECONDS)) {
      long start = System.nanoTime();
      pause = askOnce();
      asked.countDown();
      if (failuresInARow == 0) {
        pause = pause.minusNanos(System.nanoTime() - start);
      }
    }
  }

  /** Returns the time until the feed should be asked again. */
  Duration askOnce() {
    Duration every = settings.feed().every();
    try {
      take(observer.observe());
      failuresInARow = 0;
      return every;
    } catch (PlatformException e) {
      if (closed.getCount() > 0) {
        health.failed(Instant.now(), String.valueOf(e.getMessage()));
      }
      Duration doubled = every.multipliedBy(1L << Math.min(failuresInARow++, MOST_DOUBLINGS));
      return Collections.max(List.of(every, Collections.min(List.of(doubled, LONGEST_BACK_OFF))));
    }
  }

  @Override
  public void close() {
    closed.countDown();
    asked.countDown();
    observer.close();
  }

  @SuppressWarnings("ReferenceEquality") // A feed says so that it has no newer word.
  private void take(Observation observation) {
    if (observation != last) {
      logNew(observation.notes());
      Instant time = observation.time().truncatedTo(ChronoUnit.MILLIS);
      writer.write(batch(changes(observation, time), time), List.of());
      last = observation;
    }
    if (observation instanceof Observation.LoadsOnly some && !some.faults().isEmpty()) {
      health.failed(Instant.now(), String.join("; ", some.faults()));
    } else {
      health.succeeded(Instant.now());
    }
  }

  /** In a large fleet the counts in a note change all the time, and that is no news. */
  private void logNew(List<String> current) {
    Set<String> before = notes;
    notes = new HashSet<>();
    for (String note : current) {
      String wording = note.replaceAll("\\d+|'[^']*'", "");
      notes.add(wording);
      if (!before.contains(wording)) {
        health.say(note);
      }
    }
  }

  private List<Change> changes(Observation observation, Instant time) {
    if (observation instanceof Observation.WholeFleet whole) {
      return inventory.since(whole.fleet(), time);
    }
    List<Change.LoadChanged> loads = ((Observation.LoadsOnly) observation).loads();
    return loads.isEmpty() ? List.of() : List.of(new Change.LoadsChanged(loads));
  }

  private List<Event> batch(List<Change> changes, Instant time) {
    List<Event> events = new ArrayList<>(changes.size());
    for (Change change : changes) {
      boolean more = events.size() < changes.size() - 1;
      events.add(new Event(fleet, time, null, more, change, settings.name()));
    }
    return events;
  }
}
