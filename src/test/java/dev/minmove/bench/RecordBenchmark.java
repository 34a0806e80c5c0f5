package dev.minmove.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.minmove.audit.Recording;
import dev.minmove.audit.history.Item;
import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.Limits;
import dev.minmove.kafka.client.EventPublisher;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.client.TopicReader;
import dev.minmove.kafka.daemon.Daemon;
import dev.minmove.kafka.daemon.DaemonSettings;
import dev.minmove.kafka.daemon.StreamSettings;
import dev.minmove.kafka.history.RecordPublisher;
import dev.minmove.solver.Resources;
import dev.minmove.testing.Commands;
import dev.minmove.testing.Committed;
import dev.minmove.testing.TestBroker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import org.apache.kafka.common.utils.Utils;

/**
 * Measures what a long record costs an audit, and what a checkpoint costs a plan, on an embedded
 * broker in this JVM. docs/performance.md has its figures.
 *
 * <p>Arguments: {@code audit}, {@code pause}, or both.
 */
public final class RecordBenchmark {
  private static final int JOBS = 10_000;
  private static final int SCRAPES_A_DAY = 96;
  private static final int SHORT_DAYS = 2;
  private static final int RUNS = 5;
  private static final Duration CHECKPOINT_EVERY = Duration.ofSeconds(5);
  private static final Duration PHASE = Duration.ofSeconds(25);

  private RecordBenchmark() {}

  public static void main(String[] scenarios) throws IOException {
    for (String scenario : scenarios) {
      switch (scenario) {
        case "audit" -> audit();
        case "pause" -> pause();
        default -> throw new IllegalArgumentException("name audit or pause, not " + scenario);
      }
    }
    System.exit(0);
  }

  private static void audit() {
    KafkaSettings brief = record(SHORT_DAYS);
    KafkaSettings longer = record(10 * SHORT_DAYS);
    Map<String, Supplier<Commands.Result>> audits = new LinkedHashMap<>();
    audits.put("last day of " + SHORT_DAYS, () -> lastDay(brief, SHORT_DAYS));
    audits.put("last day of " + 10 * SHORT_DAYS, () -> lastDay(longer, 10 * SHORT_DAYS));
    audits.put("all of " + SHORT_DAYS + " days", () -> Commands.run(brief, "audit"));
    audits.put("the small fleet of them", () -> Commands.run(brief, "audit", "--fleet", "small"));
    Map<String, List<Double>> times = new HashMap<>();
    Map<String, String> verdicts = new HashMap<>();
    // The first round warms the JVM up.
    for (int run = 0; run <= RUNS; run++) {
      for (var audit : audits.entrySet()) {
        long start = System.nanoTime();
        Commands.Result result = audit.getValue().get();
        if (result.status() != 0) {
          throw new IllegalStateException(result.toString());
        } else if (run > 0) {
          times
              .computeIfAbsent(audit.getKey(), key -> new ArrayList<>())
              .add(Figures.millisSince(start));
          verdicts.put(
              audit.getKey(), result.out().replaceFirst("(?s).*agrees: (.*?)\\. .*", "$1"));
        }
      }
    }
    Figures.printHeadings(List.of("audit", "median", "checked"));
    for (String name : audits.keySet()) {
      Figures.printRow(
          List.of(name, Figures.millis(Figures.median(times.get(name))), verdicts.get(name)));
    }
  }

  private static Commands.Result lastDay(KafkaSettings kafka, int days) {
    Instant since = Recording.START.plus(Duration.ofDays(days - 1)).plus(Duration.ofHours(2));
    return Commands.run(kafka, "audit", "--since", since.toString());
  }

  /**
   * A large fleet that is scraped, a small one that gets a plan with each scrape, and a quiet one.
   */
  private static KafkaSettings record(int days) {
    KafkaSettings kafka = TestBroker.newTopics(1);
    Recording recording = new Recording();
    recording.checkpointEvery(Duration.ofDays(1), null);
    List.of("small", "quiet").forEach(recording::setUpSmall);
    largeFleet(JOBS).forEach(change -> recording.sendInBatch("large", change));
    Random random = new Random(1);
    try (RecordPublisher publisher = new RecordPublisher(kafka)) {
      for (int scrape = 1; scrape <= days * SCRAPES_A_DAY; scrape++) {
        List<Change.LoadChanged> loads = new ArrayList<>();
        for (int job = 0; job < JOBS; job++) {
          loads.add(new Change.LoadChanged("site-" + job, load(random)));
        }
        recording.send("large", new Change.LoadsChanged(loads));
        recording.overload("small");
        Instant next = Recording.START.plus(Duration.ofDays(scrape).dividedBy(SCRAPES_A_DAY));
        recording.pass(Duration.between(recording.now(), next));
        if (scrape % (SCRAPES_A_DAY / 2) == 0) {
          publisher.catchUpWith(recording);
        }
      }
    }
    return kafka;
  }

  private static List<Change> largeFleet(int jobs) {
    Random random = new Random(1);
    List<Change> changes = new ArrayList<>();
    for (int job = 0; job < jobs; job++) {
      String server = "web-" + job / 25;
      if (job % 25 == 0) {
        changes.add(
            new Change.ServerSet(server, Resources.of("cpu", 2500).and("mem", 2500), null, null));
      }
      changes.add(new Change.JobSet("site-" + job, server, load(random), null, null, null, null));
    }
    return changes;
  }

  private static Resources load(Random random) {
    return Resources.of("cpu", random.nextInt(100)).and("mem", random.nextInt(100));
  }

  /** The large fleet gets checkpoints only while it changes, so one daemon shows both cases. */
  private static void pause() throws IOException {
    KafkaSettings kafka = TestBroker.newTopics(1);
    Path directory = Files.createTempDirectory("minmove-benchmark");
    DaemonSettings settings =
        DaemonSettings.of(kafka, directory)
            .withStream(StreamSettings.DEFAULT.withRecord(CHECKPOINT_EVERY, null));
    try (Daemon daemon = Daemon.start(settings);
        EventPublisher events = EventPublisher.open(kafka);
        TopicReader plans = TopicReader.open(kafka, kafka.topics().plans())) {
      daemon.awaitReady();
      largeFleet(Limits.MAX_JOBS)
          .forEach(change -> events.publish(new Event("large", null, null, false, change)));
      Recording small = Recording.small("small");
      send(small, events);
      latencies(small, events, plans, false);
      Figures.printHeadings(
          List.of(
              "250,000 jobs", "parts written", "plans", "median", "99th percentile", "longest"));
      for (boolean changes : List.of(false, true)) {
        int before = Committed.records(kafka, kafka.topics().checkpoints()).size();
        List<Double> millis = latencies(small, events, plans, changes);
        long parts =
            Committed.records(kafka, kafka.topics().checkpoints()).stream()
                .skip(before)
                .filter(part -> new String(part.key(), UTF_8).equals("large"))
                .count();
        Figures.printRow(
            List.of(
                changes ? "a checkpoint every 5 s" : "no checkpoint",
                String.valueOf(parts),
                String.valueOf(millis.size()),
                Figures.millis(Figures.median(millis)),
                Figures.millis(millis.get(millis.size() * 99 / 100)),
                Figures.millis(millis.get(millis.size() - 1))));
      }
    } finally {
      Utils.delete(directory.toFile());
    }
  }

  /** Returns, in order, the times from an overload of the small fleet to its committed plan. */
  private static List<Double> latencies(
      Recording small, EventPublisher events, TopicReader plans, boolean largeFleetChanges) {
    List<Double> millis = new ArrayList<>();
    long begun = System.nanoTime();
    while (millis.isEmpty() || System.nanoTime() - begun < PHASE.toNanos()) {
      if (largeFleetChanges) {
        Change reading = new Change.LoadChanged("site-0", Resources.of("cpu", millis.size() % 100));
        events.publish(new Event("large", null, null, false, reading));
      }
      small.overload("small");
      long start = System.nanoTime();
      send(small, events);
      while (plans.poll(Duration.ofSeconds(1)).isEmpty()) {
        Thread.onSpinWait();
      }
      // The first plan of all waits until the large fleet has been taken in.
      begun = millis.isEmpty() ? System.nanoTime() : begun;
      millis.add(Figures.millisSince(start));
    }
    return millis.stream().sorted().toList();
  }

  private static void send(Recording recording, EventPublisher events) {
    for (Item item : recording.takeItems()) {
      if (item instanceof Item.Journaled entry) {
        events.publish(entry.entry().event().withTime(null));
      }
    }
    events.flush();
  }
}
