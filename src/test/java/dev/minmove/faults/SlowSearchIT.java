package dev.minmove.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.output.Plan;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.client.TopicReader;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Status;
import dev.minmove.testing.Commands;
import dev.minmove.testing.Committed;
import dev.minmove.testing.DaemonProcess;
import dev.minmove.testing.TestBroker;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A queue of searches that each use their whole time limit, beside a fleet that needs none. */
class SlowSearchIT {
  private static final int SEARCHES = 50;
  private static final int SERVERS = 30;
  private static final int JOBS = 8 * SERVERS;
  private static final int CAPACITY = 50_000;
  private static final List<String> RESOURCES = List.of("cpu", "disk", "mem", "net");

  /** The least that the daemon accepts. */
  private static final Map<String, String> TIGHT_TIMEOUTS =
      Map.of(
          "MINMOVE_KAFKA_TRANSACTION_TIMEOUT_MS", "15020",
          "MINMOVE_KAFKA_MAX_POLL_INTERVAL_MS", "30000");

  /** One partition, so that both fleets share a task, a thread and its transactions. */
  private final KafkaSettings kafka = TestBroker.newTopics(1);

  private final Random random = new Random(1);

  @TempDir Path directory;

  @Test
  void fiftyShortSearchesAreCommittedAsTheyEndAndStarveNobody() {
    queueSearches("100ms", "100ms");
  }

  /** Together they last several times as long as either timeout. */
  @Test
  @Tag("long")
  void fiftyLongSearchesOverrunNoTimeoutAndStarveNobody() {
    queueSearches("10s", "1500ms");
  }

  private void queueSearches(String firstLimit, String laterLimit) {
    List<Event> events = new ArrayList<>(FaultEvents.newFleet("easy"));
    events.addAll(idleHardFleet());
    for (int search = 0; search < SEARCHES; search++) {
      String limit = search < 3 ? firstLimit : laterLimit;
      events.add(FaultEvents.policy("hard", "\"timeLimit\": \"" + limit + "\""));
      events.add(hardScrape());
    }
    events.add(FaultEvents.overload("easy"));
    FaultEvents.send(kafka, events);

    try (DaemonProcess daemon =
        new DaemonProcess(directory, TIGHT_TIMEOUTS, Commands.arguments(kafka)).start()) {
      SentEvents.awaitCaughtUp(kafka, daemon);
      assertThat(daemon.process().terminate()).isZero();
      assertThat(daemon.process().output()).doesNotContain("WARN", "ERROR");
    }

    List<Plan> plans = Committed.plans(kafka);
    assertThat(SentEvents.plansOf(kafka, "hard"))
        .map(plan -> plan.repair().status())
        .as("a search that ends unproved has used its whole limit")
        .hasSizeGreaterThanOrEqualTo(SEARCHES)
        .isSubsetOf(Status.FEASIBLE, Status.UNKNOWN);
    assertThat(plans.stream().map(Plan::fleet).toList().indexOf("easy"))
        .as("searches that went before the other fleet's plan, though all were queued before it")
        .isBetween(0, SEARCHES / 2);
    try (TopicReader reader = TopicReader.openSettled(kafka, kafka.topics().plans())) {
      long markers = reader.endOffsets().values().iterator().next() - plans.size();
      assertThat(markers).as("transactions that held a plan").isGreaterThan(SEARCHES / 3);
    }
    SentEvents.assertBalancedAndAudited(kafka);
  }

  private static List<Event> idleHardFleet() {
    List<Event> events = new ArrayList<>();
    events.add(FaultEvents.policy("hard", "\"execution\": \"ASSUMED\""));
    for (int server = 0; server < SERVERS; server++) {
      events.add(
          FaultEvents.of(
              "hard",
              new Change.ServerSet("server" + server, resources(r -> CAPACITY), null, null)));
    }
    for (int job = 0; job < JOBS; job++) {
      events.add(
          FaultEvents.of(
              "hard",
              new Change.JobSet(
                  "job" + job,
                  "server" + job % SERVERS,
                  resources(r -> 1),
                  null,
                  null,
                  null,
                  null)));
    }
    return events;
  }

  /** New random loads, which together fill the fleet to 97% in each of four resources. */
  private Event hardScrape() {
    double[][] shares = new double[RESOURCES.size()][];
    for (int resource = 0; resource < shares.length; resource++) {
      double[] weights = random.doubles(JOBS).toArray();
      double scale = 0.97 * SERVERS * CAPACITY / Arrays.stream(weights).sum();
      shares[resource] = Arrays.stream(weights).map(weight -> weight * scale).toArray();
    }
    return FaultEvents.of(
        "hard",
        new Change.LoadsChanged(
            IntStream.range(0, JOBS)
                .mapToObj(
                    job ->
                        new Change.LoadChanged("job" + job, resources(r -> (long) shares[r][job])))
                .toList()));
  }

  private static Resources resources(IntToLongFunction amount) {
    Resources resources = Resources.NONE;
    for (int resource = 0; resource < RESOURCES.size(); resource++) {
      resources = resources.and(RESOURCES.get(resource), amount.applyAsLong(resource));
    }
    return resources;
  }
}
