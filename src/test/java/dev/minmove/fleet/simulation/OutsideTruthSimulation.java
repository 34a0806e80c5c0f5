package dev.minmove.fleet.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.fleet.Fleet;
import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.fleet.event.JournalEntry.Origin;
import dev.minmove.fleet.output.Decision;
import dev.minmove.fleet.output.Notice;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.fleet.output.Plan;
import dev.minmove.format.json.PolicyJson;
import dev.minmove.solver.Backstop;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * One run in which the fleet learns of its site only through imperfect feeds, while a rival
 * controller moves jobs too.
 */
final class OutsideTruthSimulation {
  private static final Duration STEP = Duration.ofSeconds(10);
  private static final int STORMY_STEPS = 90;
  private static final int CALM_STEPS = 360;
  private static final int QUIET_STEPS = 90;

  private record Letter(Instant arrival, long number, Event event) {}

  private final Random random;
  private final SimulatedSite site = new SimulatedSite();
  private final Fleet fleet = new Fleet("f");
  private final TruthLog truth = new TruthLog();
  private final Weather weather;
  private final UnreliableAutomation automation;
  private final Replicas replicas;
  private final List<ImperfectFeed> feeds = new ArrayList<>();
  private final Consumer<Decision> observer;
  private final PriorityQueue<Letter> mail =
      new PriorityQueue<>(Comparator.comparing(Letter::arrival).thenComparing(Letter::number));
  private final List<Object> history = new ArrayList<>();
  private final Map<String, String> cameFrom = new TreeMap<>();
  private final boolean clocksAgree;
  private final Duration automationSkew;
  private Instant now = Instant.parse("2026-01-01T00:00:00Z");
  private long offset;
  private long letters;
  private int steps;
  private int utterances;
  private Plan unread;
  private boolean stormy = true;

  OutsideTruthSimulation(long seed, Consumer<Decision> observer) {
    this.observer = observer;
    random = new Random(seed * 0x9E3779B97F4A7C15L);
    weather = new Weather(random, site);
    automation = new UnreliableAutomation(random, site, this::report);
    replicas = random.nextInt(5) == 0 ? new Replicas(random, "f") : null;
    clocksAgree = random.nextInt(3) > 0;
    automationSkew = skew();
    feeds.add(new ImperfectFeed("platform", null, skew(), random));
    feeds.add(new ImperfectFeed("cmdb", null, skew(), random));
    SimulatedSite.RESOURCES.forEach(
        name -> feeds.add(new ImperfectFeed(name, name, skew(), random)));
  }

  private Duration skew() {
    return Duration.ofSeconds(clocksAgree ? 0 : weather.pick(List.of(0, 0, -300, -40, 40, 300)));
  }

  List<Object> history() {
    return history;
  }

  void run() {
    setPolicy(weather.policy());
    for (int i = 2 + random.nextInt(4); i > 0; i--) {
      site.apply(weather.newServer());
    }
    for (int i = 2 * site.servers.size() + random.nextInt(4); i > 0; i--) {
      site.apply(weather.newJob(true));
    }
    automation.failPercent = weather.pick(List.of(0, 10, 40));
    automation.longestSeconds = weather.pick(List.of(20, 90));
    for (int i = 0; i < STORMY_STEPS; i++) {
      if (random.nextInt(3) == 0) {
        happen(weather.next());
      }
      if (random.nextInt(12) == 0) {
        rivalMoves();
      }
      step();
    }
    calm();
    assertPictureIsTrueAndHealthy();
    utterances = 0;
    for (int i = 0; i < QUIET_STEPS; i++) {
      step();
    }
    assertThat(utterances).as("searches and plans in a quiet fleet").isZero();
  }

  private void setPolicy(Change policy) {
    deliver(new Event("f", null, null, false, policy), Origin.PRODUCER);
  }

  /** No event can say that a job runs nowhere, so the platform restarts those of a lost server. */
  private void happen(Change change) {
    if (change instanceof Change.PolicySet) {
      setPolicy(change);
      return;
    }
    List<String> orphans =
        change instanceof Change.ServerRemoved removed ? site.jobsOn(removed.server()) : List.of();
    site.apply(change);
    orphans.forEach(job -> site.jobs.get(job).server = weather.pick(site.servers.keySet()));
  }

  /** The rival likes best to undo the fleet's moves. */
  private void rivalMoves() {
    cameFrom
        .entrySet()
        .removeIf(
            move ->
                !site.jobs.containsKey(move.getKey())
                    || !site.servers.containsKey(move.getValue()));
    boolean undo = !cameFrom.isEmpty() && random.nextInt(3) > 0;
    String id = weather.pick(undo ? cameFrom.keySet() : site.jobs.keySet());
    if (!automation.isMoving(id) && !site.jobs.get(id).stopped) {
      site.jobs.get(id).server = undo ? cameFrom.get(id) : weather.pick(site.servers.keySet());
    }
  }

  private void calm() {
    stormy = false;
    feeds.forEach(ImperfectFeed::mend);
    automation.failPercent = 0;
    automation.longestSeconds = 20;
    setPolicy(
        new Change.PolicySet(
            PolicyJson.parse(Map.of("execution", "CONFIRMED", "scaleInBelow", "0"))));
    site.jobs.values().forEach(job -> job.pinned = false);
    for (int i = 0; i < CALM_STEPS; i++) {
      if (i % 90 == 0 && i < CALM_STEPS / 2) {
        site.makeRepairable(fleet.view().policy().solveOptions(), Set.of(), weather);
      }
      // A job whose start failed so often that the fleet gave it up is left to the operator.
      site.jobs.forEach((id, job) -> job.stopped &= fleet.job(id) != null);
      step();
    }
  }

  private void assertPictureIsTrueAndHealthy() {
    Problem picture = fleet.snapshot();
    Problem real = site.problem(Set.of());
    assertThat(picture.servers()).containsExactlyInAnyOrderElementsOf(real.servers());
    assertThat(picture.jobs())
        .containsExactlyInAnyOrderElementsOf(
            real.jobs().stream().map(job -> job.withLoad(inFull(job.load()))).toList());
    assertThat(real.jobs()).allMatch(job -> job.server() != null);
    site.servers
        .keySet()
        .forEach(id -> assertThat(site.fault(id, site.jobsOn(id), List.of())).isNull());
    assertThat(fleet.summary().activePlan()).isNull();
  }

  private static Resources inFull(Resources load) {
    return Resources.of("cpu", 0).and("mem", 0).updatedBy(load);
  }

  /**
   * Whatever changes or looks at the site does so at a moment of its own, so that all have an
   * order.
   */
  private Instant moment() {
    now = now.plusMillis(1);
    if (stormy && clocksAgree) {
      truth.note(site, now);
    }
    return now;
  }

  private void step() {
    moment();
    now = now.plus(STEP);
    if (unread != null) {
      automation.follow(unread);
      unread = null;
    }
    automation.work(now);
    steps++;
    for (int i = 0; i < feeds.size(); i++) {
      if ((steps + i) % (stormy ? 3 : 12) == 0) {
        feeds.get(i).look(site, moment(), this::post);
      }
    }
    while (!mail.isEmpty() && !mail.peek().arrival().isAfter(now)) {
      deliver(mail.poll().event(), Origin.PRODUCER);
    }
    for (int ticks = 0; fleet.nextTimer() != null && !fleet.nextTimer().isAfter(now); ticks++) {
      assertThat(ticks).as("ticks that left their timer due").isZero();
      deliver(new Event("f", null, null, false, new Change.Tick()), Origin.DAEMON);
    }
  }

  private void report(Change change) {
    Instant time = moment().plus(automationSkew);
    if (!(change instanceof Change.JobSet) && (!stormy || random.nextInt(10) > 0)) {
      post(
          new Event("f", time, "report " + letters, false, change),
          Duration.ofSeconds(stormy ? weather.pick(List.of(0, 0, 50, 200)) : 0));
    }
  }

  private void post(Event event, Duration delay) {
    mail.add(new Letter(now.plus(delay), letters++, event));
  }

  private void deliver(Event event, Origin origin) {
    JournalEntry entry = new JournalEntry(event, now, origin, false);
    String before =
        event.change() instanceof Change.MoveCompleted report ? placeOf(report.job()) : null;
    Decision decision =
        fleet.apply(
            entry,
            offset,
            (search, timeLimit) -> {
              utterances++;
              return Backstop.NEVER;
            });
    history.add(entry);
    history.addAll(decision.plans());
    history.addAll(decision.notices());
    observer.accept(decision);
    if (replicas != null && stormy) {
      replicas.check(fleet, entry, offset, decision);
    }
    offset++;
    if (stormy && clocksAgree) {
      checkFreshness(event, before);
    }
    for (Plan plan : decision.plans()) {
      unread = plan;
      utterances++;
      plan.repair().moves().stream()
          .filter(move -> move.from() != null)
          .forEach(move -> cameFrom.put(move.job(), move.from()));
    }
    for (Notice notice : decision.notices()) {
      assertThat(notice.type()).as(notice.message()).isNotEqualTo(NoticeType.SEARCH_FAILED);
      if (notice.type() == NoticeType.PLAN_AWAITING_APPROVAL) {
        post(new Event("f", null, null, false, new Change.PlanApproved(notice.plan())), STEP);
      }
    }
  }

  private String placeOf(String id) {
    return fleet.job(id) == null ? null : fleet.job(id).server();
  }

  /** Whatever an event speaks of, the picture is never older than the newest word on it. */
  private void checkFreshness(Event event, String placeBefore) {
    Instant time = event.time();
    if (event.change() instanceof Change.UnseenRemoved) {
      Set<String> servers =
          fleet.snapshot().servers().stream().map(Server::id).collect(Collectors.toSet());
      truth.forget(id -> fleet.job(id) == null && !servers.contains(id));
    } else if (event.change() instanceof Change.ServerSet set) {
      for (Server server : fleet.snapshot().servers()) {
        if (server.id().equals(set.server())) {
          truth.check(server.id() + " state", time, server.state());
          truth.check(server.id() + " capacity", time, server.capacity());
        }
      }
    } else if (event.change() instanceof Change.JobSet set && fleet.job(set.job()) != null) {
      truth.check(set.job() + " pin", time, fleet.job(set.job()).pinned());
      if (set.server() != null && placeOf(set.job()) != null) {
        truth.check(set.job() + " place", time, placeOf(set.job()));
      }
    } else if (event.change() instanceof Change.MoveCompleted report) {
      String place = placeOf(report.job());
      if (place != null && !place.equals(placeBefore)) {
        truth.check(report.job() + " place", time, place);
      }
    } else if (event.change() instanceof Change.LoadsChanged scrape) {
      for (Change.LoadChanged reading : scrape.loads()) {
        if (fleet.job(reading.job()) != null) {
          truth.check(
              reading.job() + " " + event.source(),
              time,
              fleet.loadOf(reading.job()).thousandths(event.source()));
        }
      }
    }
  }
}
