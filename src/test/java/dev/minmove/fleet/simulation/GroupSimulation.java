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
import dev.minmove.solver.Group;
import dev.minmove.solver.Job;
import dev.minmove.solver.Migration;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Repair;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import dev.minmove.solver.ServerState;
import dev.minmove.solver.SolveOptions;
import dev.minmove.solver.Solver;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/**
 * One run of a fleet with groups, behind automation that is slow and fails. While the rules stay as
 * they are, each move that really begins must keep them; if they change, plans must still pass the
 * verifier. Either way the fleet must heal.
 */
final class GroupSimulation {
  private static final Duration STEP = Duration.ofSeconds(10);

  final List<Object> history = new ArrayList<>();
  final List<Plan> plans = new ArrayList<>();

  private final Random random;
  private final SimulatedSite site = new SimulatedSite();
  private final Fleet fleet = new Fleet("f");
  private final Replicas replicas;
  private final UnreliableAutomation automation;
  private final Map<String, Group> groups = new TreeMap<>();
  private final Map<String, List<String>> memberships = new TreeMap<>();
  private final List<Change> reports = new ArrayList<>();
  private final boolean rulesChange;
  private Instant now = Instant.parse("2026-01-01T00:00:00Z");
  private long offset;

  GroupSimulation(long seed) {
    random = new Random((seed * 0x9E3779B97F4A7C15L) >>> 16);
    replicas = new Replicas(random, "f");
    automation = new UnreliableAutomation(random, site, reports::add);
    rulesChange = random.nextBoolean();
  }

  void run() {
    build();
    automation.failPercent = any(List.of(0, 10, 30));
    automation.longestSeconds = any(List.of(20, 90));
    for (int i = 0; i < 50; i++) {
      if (random.nextInt(3) == 0) {
        happen(disturbance(), false);
      }
      step();
    }
    automation.failPercent = 0;
    for (int i = 0; i < 4; i++) {
      happen(server("spare" + i, "new" + i, 100, ServerState.ACTIVE), i < 3);
    }
    for (String id : List.copyOf(site.servers.keySet())) {
      happen(server(id, rackOf(id), 100, ServerState.ACTIVE), false);
    }
    pass(Duration.ofHours(2));
    assertHealed();
    int before = plans.size();
    pass(Duration.ofHours(1));
    assertThat(plans).as("plans in a quiet fleet").hasSize(before);
  }

  private <T> T any(Collection<T> values) {
    return List.copyOf(values).get(random.nextInt(values.size()));
  }

  private void build() {
    happen(
        new Change.PolicySet(
            PolicyJson.parse(
                Map.of(
                    "timeLimit",
                    "20ms",
                    "planTimeout",
                    "5m",
                    "silentAfter",
                    "0s",
                    "repairTo",
                    any(List.of("1", "0.8")),
                    "jobCooldown",
                    any(List.of("0s", "2m")),
                    "approval",
                    any(List.of("false", "false", "true"))))),
        true);
    for (int i = 0; i < 5; i++) {
      happen(server("s" + i, "r" + i % 3, 8 + random.nextInt(8), ServerState.ACTIVE), true);
    }
    for (int i = 0; i < 3; i++) {
      happen(group("g" + i), true);
    }
    for (int i = 0; i < 9; i++) {
      happen(
          Change.JobSet.of(
              job("j" + i, i < 8 ? "g" + i % 3 : null)
                  .withLoad(load())
                  .withServer(any(site.servers.keySet()))),
          i < 8);
    }
  }

  private Change server(String id, String rack, long capacity, ServerState state) {
    Server server = new Server(id, Resources.of("cpu", capacity), state, Map.of("rack", rack));
    return Change.ServerSet.of(
        random.nextInt(4) == 0
            ? server
                .withReserved(Resources.of("cpu", 1))
                .withOvercommit(Resources.ofThousandths(Map.of("cpu", 1500L)))
            : server);
  }

  private String rackOf(String server) {
    return site.servers.get(server).labels().get("rack");
  }

  private Change group(String id) {
    Group group = new Group(id).withSoft(random.nextInt(3) == 0);
    group =
        switch (random.nextInt(4)) {
          case 0 -> group.withTogether(true);
          case 1 -> group.withMaxPer(Map.of("server", 1)).withMaxMoving(1 + random.nextInt(2));
          default ->
              group
                  .withMaxPer(Map.of("rack", 1 + random.nextInt(2)))
                  .withMaxMoving(random.nextBoolean() ? 1 : null);
        };
    groups.put(id, group);
    return Change.GroupSet.of(group);
  }

  private Job job(String id, String group) {
    memberships.put(id, group == null ? List.of() : List.of(group));
    return new Job(id, Resources.NONE, null)
        .withGroups(memberships.get(id))
        .withMigration(random.nextBoolean() ? null : any(List.of(Migration.values())));
  }

  private Resources load() {
    return Resources.of("cpu", 1 + random.nextInt(6));
  }

  private Change disturbance() {
    String server = any(site.servers.keySet());
    String job = any(site.jobs.keySet());
    return switch (random.nextInt(rulesChange ? 8 : 5)) {
      case 0 ->
          server(server, rackOf(server), 8 + random.nextInt(8), any(List.of(ServerState.values())));
      case 1 -> server(server, rackOf(server), 8 + random.nextInt(8), ServerState.ACTIVE);
      case 5 -> group(any(groups.keySet()));
      case 6 -> server(server, "r" + random.nextInt(3), 12, ServerState.ACTIVE);
      case 7 -> Change.JobSet.of(job(job, any(groups.keySet())).withLoad(load()));
      default -> new Change.LoadChanged(job, load());
    };
  }

  private void pass(Duration duration) {
    Instant end = now.plus(duration);
    while (now.isBefore(end)) {
      Instant timer = fleet.nextTimer();
      Instant next = (timer == null || timer.isAfter(end) ? end : timer).minus(STEP);
      now = automation.isIdle() && reports.isEmpty() && next.isAfter(now) ? next : now;
      step();
    }
  }

  private void step() {
    now = now.plus(STEP);
    Map<String, String> before = new TreeMap<>();
    site.jobs.forEach((id, job) -> before.put(id, job.server));
    automation.work(now);
    if (!rulesChange) {
      groups.values().forEach(group -> assertKept(group, before));
    }
    List<Change> due = List.copyOf(reports);
    reports.clear();
    due.forEach(report -> deliver(report, false, Origin.PRODUCER));
    for (int ticks = 0; fleet.nextTimer() != null && !fleet.nextTimer().isAfter(now); ticks++) {
      assertThat(ticks).as("ticks that left their timer due").isZero();
      deliver(new Change.Tick(), false, Origin.DAEMON);
    }
  }

  private List<String> members(Group group) {
    return site.jobs.keySet().stream()
        .filter(job -> memberships.get(job).contains(group.id()))
        .toList();
  }

  /** No job has arrived in a full rack, and no more are live on the move than the group allows. */
  private void assertKept(Group group, Map<String, String> before) {
    Integer most = group.soft() ? null : group.maxPer().get("rack");
    for (String job : members(group)) {
      String rack = rackOf(site.jobs.get(job).server);
      if (most != null && !rack.equals(rackOf(before.get(job)))) {
        assertThat(members(group))
            .as("%s in rack %s", group, rack)
            .filteredOn(
                other ->
                    !site.jobs.get(other).stopped
                        && rackOf(site.jobs.get(other).server).equals(rack))
            .hasSizeLessThanOrEqualTo(most);
      }
    }
    boolean anyFailed =
        history.stream()
            .anyMatch(
                entry ->
                    entry instanceof JournalEntry journaled
                        && journaled.event().change() instanceof Change.ServerSet set
                        && set.state() == ServerState.DOWN);
    if (group.maxMoving() != null && !anyFailed) {
      assertThat(members(group))
          .as("%s on the move", group)
          .filteredOn(job -> automation.isMoving(job) || site.jobs.get(job).stopped)
          .hasSizeLessThanOrEqualTo(group.maxMoving());
    }
  }

  private void assertHealed() {
    Problem picture = fleet.snapshot();
    for (Job job : picture.jobs()) {
      assertThat(site.jobs.get(job.id()).stopped).as("%s is left stopped", job.id()).isFalse();
      assertThat(job.server())
          .as("the place of %s", job.id())
          .isEqualTo(site.jobs.get(job.id()).server);
    }
    Repair left = Solver.solve(picture, SolveOptions.within(Duration.ofMillis(20)));
    assertThat(left.moves()).as("what is left to repair").isEmpty();
    assertThat(fleet.view().relaxed()).containsExactlyInAnyOrderElementsOf(left.relaxed());
    assertThat(fleet.summary().unresolved() == 0).isEqualTo(left.status().repairsEverything());
  }

  private void happen(Change change, boolean more) {
    site.apply(change);
    deliver(change, more, Origin.PRODUCER);
  }

  private void deliver(Change change, boolean more, Origin origin) {
    JournalEntry entry =
        new JournalEntry(new Event("f", now, null, more, change), now, origin, false);
    Decision decision = fleet.apply(entry, offset, Backstops.NEVER);
    history.add(entry);
    history.addAll(decision.plans());
    history.addAll(decision.notices());
    for (Notice notice : decision.notices()) {
      assertThat(notice.type())
          .as(notice.message())
          .isNotIn(NoticeType.SEARCH_FAILED, NoticeType.EVENT_REJECTED);
      if (notice.type() == NoticeType.PLAN_AWAITING_APPROVAL) {
        reports.add(new Change.PlanApproved(notice.plan()));
      }
    }
    replicas.check(fleet, entry, offset++, decision);
    for (Plan plan : decision.plans()) {
      // At once, so that no report crosses it.
      automation.follow(plan);
      automation.work(now);
    }
    plans.addAll(decision.plans());
  }
}
