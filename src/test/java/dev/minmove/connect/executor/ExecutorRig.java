package dev.minmove.connect.executor;

import static org.awaitility.Awaitility.await;

import dev.minmove.connect.health.ConnectionHealth;
import dev.minmove.connect.health.ConnectionStatus;
import dev.minmove.connect.link.ConnectionRecord;
import dev.minmove.connect.settings.Redactor;
import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.EventType;
import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.fleet.output.Cause;
import dev.minmove.fleet.output.Plan;
import dev.minmove.solver.Move;
import dev.minmove.solver.Repair;
import dev.minmove.solver.Status;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** The real executor on a platform, with lists in place of Kafka and written plans. */
public final class ExecutorRig implements AutoCloseable {
  public static final String FLEET = "hosting";
  public static final Duration PLAN_TIMEOUT = Duration.ofMinutes(15);

  private record Issued(Plan plan, Instant at) {}

  private final ExecutorSettings settings;
  private final List<Event> sent = new ArrayList<>();
  private final List<JournalEntry> journal = new ArrayList<>();
  private final List<ConnectionRecord> stored = new ArrayList<>();
  private final List<Issued> plans = new ArrayList<>();
  private Duration skipped = Duration.ZERO;
  private boolean journalStands;
  private int journalled;
  private ExecutorService threads;
  private ConnectionHealth health;
  private PlanExecutor executor;

  public ExecutorRig(Platform platform) {
    this(new ExecutorSettings("test", platform));
  }

  public ExecutorRig(ExecutorSettings settings) {
    this.settings = settings;
    start();
  }

  /** Publishes the next plan, {@code p1} and so on. It knows what the journal holds by now. */
  public void plan(Move... moves) {
    Instant now = now().truncatedTo(ChronoUnit.MILLIS);
    append(new Event(FLEET, null, null, false, new Change.Tick()));
    Plan plan =
        new Plan(
            "p" + (plans.size() + 1),
            FLEET,
            now,
            now.plus(PLAN_TIMEOUT),
            null,
            new Cause("", EventType.TICK, null, List.of()),
            journal.size() - 1,
            "2",
            new Repair(Status.FEASIBLE, moves.length, 0, 0, List.of(moves), List.of()),
            null);
    plans.add(new Issued(plan, now));
    executor.receive(plan, now);
  }

  /** Runs until the executor has reported so many moves, and returns all of its reports. */
  public List<Change> awaitReports(int count) {
    runUntil(() -> reports().size() >= count);
    return reports();
  }

  public void runUntil(Callable<Boolean> condition) {
    await()
        .atMost(Duration.ofMinutes(1))
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(2))
        .pollInSameThread()
        .until(
            () -> {
              step();
              return condition.call();
            });
  }

  /** Gives the executor every chance to do something more. */
  public void settle() {
    int[] steps = {0};
    runUntil(() -> ++steps[0] > 25);
  }

  /** Lets time pass, for the executor alone. */
  public void skip(Duration time) {
    skipped = skipped.plus(time);
  }

  /** Holds the executor's reports back from the journal, so that plans cross with them. */
  public void holdJournal(boolean held) {
    journalStands = held;
  }

  /** Puts somebody else's event in the journal. */
  public void others(String id, Change change) {
    append(new Event(FLEET, null, id, false, change));
  }

  /** Drops the executor as a crash would, and starts another on what it had stored. */
  public void crash() {
    close();
    start();
  }

  public List<Event> events() {
    return List.copyOf(sent);
  }

  /** Returns what it has sent, but for signs of life. */
  public List<Change> reports() {
    return sent.stream()
        .map(Event::change)
        .filter(change -> !(change instanceof Change.MoveProgressed))
        .toList();
  }

  public ConnectionStatus status() {
    return health.status(now());
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }

  private void start() {
    ExecutorMemory memory = new ExecutorMemory(FLEET);
    stored.forEach(memory::restore);
    threads = Executors.newCachedThreadPool();
    health =
        new ConnectionHealth(FLEET, ConnectionStatus.Role.EXECUTOR, "test", "test", new Redactor());
    executor =
        new PlanExecutor(
            settings,
            memory,
            threads,
            (events, records) -> {
              sent.addAll(events);
              stored.addAll(records);
            },
            health);
    plans.stream()
        .dropWhile(
            one -> memory.followed() != null && !one.plan().id().equals(memory.followed().id()))
        .forEach(one -> executor.receive(one.plan(), one.at()));
  }

  private void step() {
    while (!journalStands && journalled < sent.size()) {
      append(sent.get(journalled++));
    }
    long after = executor.listensAfter(now()).orElse(journal.size());
    for (int offset = (int) after + 1; offset < journal.size(); offset++) {
      executor.hear(journal.get(offset), offset, now());
    }
    executor.advance(now());
  }

  private void append(Event event) {
    journal.add(new JournalEntry(event, now().plusMillis(1), JournalEntry.Origin.PRODUCER, false));
  }

  private Instant now() {
    return Instant.now().plus(skipped);
  }
}
