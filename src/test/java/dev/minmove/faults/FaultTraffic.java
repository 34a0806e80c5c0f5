package dev.minmove.faults;

import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.output.Plan;
import dev.minmove.format.wire.OutputDecoder;
import dev.minmove.kafka.client.EventPublisher;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.client.TopicReader;
import dev.minmove.testing.ChildProcess;
import dev.minmove.testing.Committed;
import dev.minmove.testing.DaemonProcess;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;

/**
 * Steady load on fleets whose plans can be counted (see {@link FaultEvents}), from a producer that
 * outlasts any outage. It remembers what it sent, to hold the daemon to it afterwards.
 */
final class FaultTraffic implements AutoCloseable {
  static final List<String> FLEETS = IntStream.range(0, 8).mapToObj(n -> "fleet" + n).toList();

  /** In each round every fleet gets one overload and this many new loads: 400 events a second. */
  private static final int LOADS_PER_ROUND = 4;

  private static final Duration ROUND = Duration.ofMillis(100);
  private static final int JOBS = 1_000;

  private final KafkaSettings kafka;
  private final int roundsAhead;
  private final List<Event> sent = new ArrayList<>();
  private final List<Instant> overloads = new ArrayList<>();
  private final Map<String, Instant> newestPlans = new ConcurrentHashMap<>();
  private final CompletableFuture<Void> sending;
  private final CompletableFuture<Void> watching;
  private volatile boolean stopped;
  private volatile boolean closed;

  /** Starts at once; the topics must exist. */
  FaultTraffic(KafkaSettings kafka) {
    this(kafka, Integer.MAX_VALUE);
  }

  /** Traffic that pauses while so many rounds are unanswered, so that outages do not add up. */
  FaultTraffic(KafkaSettings kafka, int roundsAhead) {
    this.kafka = kafka;
    this.roundsAhead = roundsAhead;
    String forEver = String.valueOf(Duration.ofHours(1).toMillis());
    EventPublisher publisher =
        EventPublisher.open(
            kafka.with("delivery.timeout.ms", forEver).with("max.block.ms", forEver));
    TopicReader reader = TopicReader.open(kafka, kafka.topics().plans());
    sending = inBackground(() -> send(publisher));
    watching = inBackground(() -> watch(reader));
  }

  /** Whether every fleet has had a plan for an overload that was sent after this moment. */
  boolean servedSince(Instant moment) {
    sending.getNow(null);
    watching.getNow(null);
    return plannedAfter(moment);
  }

  private boolean plannedAfter(Instant moment) {
    return FLEETS.stream()
        .allMatch(fleet -> newestPlans.getOrDefault(fleet, Instant.MIN).isAfter(moment));
  }

  /** Waits until every fleet has had a plan for an overload sent from now on; returns the wait. */
  Duration awaitServed(ChildProcess daemon) {
    Instant start = Instant.now();
    daemon.awaitThat("serving every fleet", () -> servedSince(start));
    return Duration.between(start, Instant.now());
  }

  /** Ends the load, lets the daemon finish, and holds the topics and its state to what was sent. */
  void assertAllDealtWithOnce(DaemonProcess daemon) {
    stopped = true;
    await().atMost(ChildProcess.PATIENCE).until(sending::isDone);
    sending.join();
    Instant last = overloads.get(overloads.size() - 1);
    daemon.process().awaitThat("the last plans", () -> servedSince(last.minusNanos(1)));

    Map<String, List<Event>> expected = sent.stream().collect(groupingBy(Event::fleet));
    Map<String, List<Event>> journal =
        SentEvents.journaled(kafka).stream().collect(groupingBy(Event::fleet));
    Map<String, List<Plan>> plans =
        Committed.plans(kafka).stream().collect(groupingBy(Plan::fleet));
    for (String fleet : FLEETS) {
      assertThat(journal.get(fleet)).as("journal of " + fleet).isEqualTo(expected.get(fleet));
      assertThat(plans.get(fleet).stream().map(Plan::time))
          .as("plans of " + fleet)
          .isEqualTo(overloads);
      assertThat(Snapshot.loads(daemon, fleet))
          .as("state of " + fleet)
          .isEqualTo(loads(expected.get(fleet)));
    }
    SentEvents.assertBalancedAndAudited(kafka);
    System.out.printf(
        "%s events and %s plans, each once%n", sent.size(), overloads.size() * FLEETS.size());
  }

  @Override
  public void close() {
    stopped = true;
    closed = true;
  }

  private void send(EventPublisher publisher) {
    try (publisher) {
      for (String fleet : FLEETS) {
        FaultEvents.newFleet(fleet).forEach(event -> send(publisher, event));
        send(publisher, FaultEvents.server(fleet, "large", 1_000_000_000));
      }
      for (int round = 0; !stopped; round++) {
        Instant time = Instant.now().truncatedTo(ChronoUnit.MILLIS);
        overloads.add(time);
        for (String fleet : FLEETS) {
          for (int load = round * LOADS_PER_ROUND; load < (round + 1) * LOADS_PER_ROUND; load++) {
            send(publisher, FaultEvents.job(fleet, "job" + load % JOBS, "large", load));
          }
          send(publisher, FaultEvents.at(time, FaultEvents.overload(fleet)));
        }
        do {
          LockSupport.parkNanos(ROUND.toNanos());
        } while (!stopped
            && round >= roundsAhead
            && !plannedAfter(overloads.get(round - roundsAhead)));
      }
      if (!closed) {
        publisher.flush();
      }
    }
  }

  private void send(EventPublisher publisher, Event event) {
    sent.add(event);
    publisher.publish(event);
  }

  private void watch(TopicReader reader) {
    OutputDecoder decoder = new OutputDecoder(null);
    try (reader) {
      while (!closed) {
        reader.poll(ROUND).stream()
            .flatMap(record -> decoder.plan(record.value()).stream())
            .forEach(plan -> newestPlans.put(plan.fleet(), plan.time()));
      }
    }
  }

  private static Map<String, Long> loads(List<Event> events) {
    Map<String, Long> loads = new HashMap<>();
    for (Event event : events) {
      if (event.change() instanceof Change.JobSet job) {
        loads.put(job.job(), Snapshot.amount(job.load()));
      }
    }
    return loads;
  }

  private static CompletableFuture<Void> inBackground(Runnable task) {
    return CompletableFuture.runAsync(
        task,
        runnable -> {
          Thread thread = new Thread(runnable, "traffic");
          thread.setDaemon(true);
          thread.start();
        });
  }
}
