package dev.minmove.fleet.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.fleet.Backstops;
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
import dev.minmove.solver.Job;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;

/** One run: the real state machine, a site, and automation behind a bad network. */
final class FleetSimulation {
  private static final String FLEET = "f";
  private static final Duration STEP = Duration.ofSeconds(10);
  private static final int STORMY_STEPS = 60;
  private static final Duration TIME_TO_HEAL = Duration.ofMinutes(90);

  /** A slow machine, on which the wall clock ends every long search. */
  private static final Backstops HASTY = (search, timeLimit) -> work -> work > 8_000;

  private record Letter(Instant arrival, long number, Event event) {}

  private final Random random;
  private final SimulatedSite site = new SimulatedSite();
  private final Fleet fleet = new Fleet(FLEET);
  private final Witness witness = new Witness();
  private final Weather weather;
  private final UnreliableAutomation automation;
  private final Replicas replicas;
  private final boolean replicated;
  private final Consumer<Decision> observer;
  private final PriorityQueue<Letter> mail =
      new PriorityQueue<>(Comparator.comparing(Letter::arrival).thenComparing(Letter::number));
  private final List<Object> history = new ArrayList<>();
  private final Set<String> toldToStop = new HashSet<>();
  private Instant now = Instant.parse("2026-01-01T00:00:00Z");
  private long offset;
  private long letters;
  private Plan unread;
  private int plans;
  private boolean stormy = true;
  private boolean backlog;
  private int lossPercent;
  private int longestDelaySeconds;

  /** Whether the fleet may be wrong about a job's place, through no fault of its own. */
  private boolean misinformed;

  FleetSimulation(long seed, Consumer<Decision> observer) {
    this.observer = observer;
    random = new Random(seed * 0x9E3779B97F4A7C15L);
    weather = new Weather(random, site);
    automation = new UnreliableAutomation(random, site, this::report);
    replicated = random.nextInt(3) == 0;
    replicas = new Replicas(random, FLEET);
  }

  /** Returns every journal entry and decision so far. */
  List<Object> history() {
    return history;
  }

  void run() {
    build();
    automation.failPercent = weather.pick(List.of(0, 10, 40));
    automation.longestSeconds = weather.pick(List.of(20, 90, 400));
    lossPercent = weather.pick(List.of(0, 0, 15));
    longestDelaySeconds = weather.pick(List.of(0, 40, 400));
    int changePercent = weather.pick(List.of(15, 40, 90));
    for (int i = 0; i < STORMY_STEPS; i++) {
      backlog = random.nextInt(100) < (backlog ? 70 : 2);
      if (random.nextInt(100) < changePercent) {
        happen(weather.next(), random.nextInt(10) == 0);
      }
      if (random.nextInt(100) == 0) {
        moveByHand(weather.pick(site.jobs.keySet()));
      }
      step();
    }
    calm();
    passTime(TIME_TO_HEAL);
    assertHealthy();
    int before = plans;
    passTime(Duration.ofHours(1));
    now = now.plus(Duration.ofDays(2));
    happen(new Change.Tick(), false);
    assertThat(plans).as("plans in a quiet fleet").isEqualTo(before);
  }

  private void build() {
    happen(weather.policy(), true);
    int servers = 2 + random.nextInt(4);
    for (int i = 0; i < servers; i++) {
      happen(weather.newServer(), true);
    }
    for (int i = 2 * servers + random.nextInt(servers); i > 0; i--) {
      happen(weather.newJob(true), true);
    }
    happen(new Change.Tick(), false);
  }

  private void moveByHand(String job) {
    if (!automation.isMoving(job) && !site.jobs.get(job).stopped) {
      misinformed = true;
      happen(Weather.place(job, weather.pick(site.servers.keySet())), false);
    }
  }

  /** Ends the faults, waits for the last stragglers, and makes the site repairable. */
  private void calm() {
    stormy = false;
    backlog = false;
    automation.failPercent = 0;
    automation.longestSeconds = 20;
    lossPercent = 0;
    longestDelaySeconds = 0;
    Map<String, String> policy = Map.of("execution", "CONFIRMED", "silentAfter", "0s");
    happen(new Change.PolicySet(PolicyJson.parse(policy)), true);
    for (String id : site.jobs.keySet()) {
      if (site.jobs.get(id).load.size() == 0) {
        happen(new Change.LoadChanged(id, weather.load()), true);
      }
      if (site.jobs.get(id).pinned) {
        happen(Weather.pin(id, false), true);
      }
    }
    makeRepairable();
    passTime(Duration.ofMinutes(15));
    if (misinformed) {
      List.copyOf(site.jobs.keySet()).forEach(this::tellPlace);
    }
    makeRepairable();
  }

  /** A JobSet cannot say that a job runs nowhere, so such a job is described anew. */
  private void tellPlace(String id) {
    SimulatedSite.Task job = site.jobs.get(id);
    if (job.server == null) {
      happen(new Change.JobRemoved(id), true);
    }
    happen(
        new Change.JobSet(id, job.server, job.load, null, job.moveCost, job.group, job.requires),
        true);
  }

  private void makeRepairable() {
    site.makeRepairable(fleet.view().policy().solveOptions(), toldToStop, weather)
        .forEach(server -> happen(server, true));
    happen(new Change.Tick(), false);
  }

  private void assertHealthy() {
    for (String server : site.servers.keySet()) {
      assertThat(site.fault(server, site.jobsOn(server), List.of())).isNull();
    }
    for (Job job : fleet.snapshot().jobs()) {
      SimulatedSite.Task real = site.jobs.get(job.id());
      assertThat(real.stopped).as("%s is left stopped", job.id()).isFalse();
      assertThat(job.server()).as("the place of %s", job.id()).isNotNull().isEqualTo(real.server);
    }
    assertThat(fleet.summary().activePlan()).isNull();
  }

  /** Lets time pass, skipping to the next timer whenever nothing else is going on. */
  private void passTime(Duration duration) {
    Instant end = now.plus(duration);
    while (now.isBefore(end)) {
      if (mail.isEmpty() && unread == null && automation.isIdle()) {
        Instant timer = fleet.nextTimer();
        Instant next = (timer == null || timer.isAfter(end) ? end : timer).minus(STEP);
        now = next.isAfter(now) ? next : now;
      }
      step();
    }
  }

  private void step() {
    now = now.plus(STEP);
    if (unread != null && (!stormy || random.nextInt(4) > 0)) {
      automation.follow(unread);
      unread = null;
    }
    automation.work(now);
    while (!mail.isEmpty() && !mail.peek().arrival().isAfter(now)) {
      deliver(mail.poll().event(), Origin.PRODUCER);
    }
    // After a backlog, the first tick only sets the timers going again.
    for (int ticks = 0; !backlog && isDue(fleet.nextTimer()); ticks++) {
      assertThat(ticks).as("ticks that left their timer due").isZero();
      deliver(new Event(FLEET, null, null, false, new Change.Tick()), Origin.DAEMON);
    }
  }

  private boolean isDue(Instant timer) {
    return timer != null && !timer.isAfter(now);
  }

  private void happen(Change change, boolean more) {
    site.apply(change);
    deliver(new Event(FLEET, now, null, more, change), Origin.PRODUCER);
  }

  private void report(Change change) {
    if (change instanceof Change.JobSet) {
      happen(change, false);
    } else if (random.nextInt(100) < lossPercent) {
      misinformed = true;
    } else {
      // Only an id tells a repeated report from that for the second hop of a parked job.
      String id = fleet.view().policy().allowStops() ? null : "report " + letters;
      for (int copies = stormy && random.nextInt(6) == 0 ? 2 : 1; copies > 0; copies--) {
        post(new Event(FLEET, now, id, false, change), random.nextInt(longestDelaySeconds + 1));
      }
    }
  }

  private void post(Event event, int delaySeconds) {
    mail.add(new Letter(now.plusSeconds(delaySeconds), letters++, event));
  }

  private void deliver(Event event, Origin origin) {
    JournalEntry entry = new JournalEntry(event, now, origin, backlog);
    history.add(entry);
    Backstops backstops = stormy ? HASTY : Backstops.NEVER;
    Decision decision = fleet.apply(entry, offset, backstops);
    history.addAll(decision.plans());
    history.addAll(decision.notices());
    observer.accept(decision);
    boolean deciding = !backlog && !fleet.summary().batchOpen();
    witness.hear(event.change(), now, fleet.snapshot(), decision, deciding);
    if (replicated) {
      replicas.check(fleet, entry, offset, decision);
    }
    offset++;
    for (Plan plan : decision.plans()) {
      plans++;
      unread = plan;
      plan.repair().moves().stream()
          .filter(move -> move.stopWave() != null)
          .forEach(move -> toldToStop.add(move.job()));
      long jobs = plan.repair().moves().stream().map(move -> move.job()).distinct().count();
      misinformed |= stormy && jobs < plan.repair().moves().size();
    }
    for (Notice notice : decision.notices()) {
      if (notice.type() == NoticeType.PLAN_AWAITING_APPROVAL) {
        Change answer =
            stormy && random.nextInt(5) == 0
                ? new Change.PlanRejected(notice.plan())
                : new Change.PlanApproved(notice.plan());
        post(new Event(FLEET, null, null, false, answer), random.nextInt(longestDelaySeconds + 1));
      }
    }
  }
}
