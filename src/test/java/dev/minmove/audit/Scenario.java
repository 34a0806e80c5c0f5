package dev.minmove.audit;

import dev.minmove.audit.history.Item;
import dev.minmove.fleet.Backstops;
import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.output.Decision;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.fleet.output.Plan;
import dev.minmove.solver.Move;
import dev.minmove.solver.Resources;
import dev.minmove.solver.ServerState;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;

/**
 * A seeded fleet whose loads wander, with automation that approves, completes, fails and forgets
 * moves. It meets a drain, a lost server, a backlog, a cut search and a job that fits nowhere.
 */
public final class Scenario {
  private static final Duration CHECKPOINT_EVERY = Duration.ofMinutes(14);

  private final Recording recording;
  private final String fleet;
  private final Random random;
  private final int[] cpu;
  private final Deque<Change> reports = new ArrayDeque<>();

  private Scenario(
      Recording recording, String fleet, long seed, int servers, Map<String, String> policy) {
    this.recording = recording;
    this.fleet = fleet;
    this.random = new Random(seed);
    this.cpu = new int[4 * servers];
    recording.policy(fleet, policy);
    recording.policy(fleet, Map.of("timeLimit", "10ms"));
    for (int server = 0; server < servers; server++) {
      Resources capacity = Resources.of("cpu", server % 2 == 0 ? 100 : 120).and("mem", 64);
      recording.sendInBatch(fleet, new Change.ServerSet("web-" + server, capacity, null, null));
    }
    for (int job = 0; job < cpu.length; job++) {
      cpu[job] = 5 + random.nextInt(30);
      Resources load = Resources.of("cpu", cpu[job]).and("mem", 4 + random.nextInt(12));
      String group = job % 7 == 0 && job < 21 ? "database" : null;
      recording.sendInBatch(
          fleet,
          new Change.JobSet(
              "site-" + job,
              "web-" + job % servers,
              load,
              job == 1,
              job % 5 == 0 ? 2 : 1,
              group,
              null));
    }
  }

  /** Records four fleets side by side, one under each way of carrying plans out. */
  public static List<Item> record(long seed, int servers, int rounds) {
    return play(new Recording(), seed, servers, rounds).items();
  }

  /** Like {@link #record}, with a checkpoint every few rounds. A round takes five minutes. */
  public static Recording withCheckpoints(long seed, int servers, int rounds) {
    Recording recording = new Recording();
    recording.checkpointEvery(CHECKPOINT_EVERY, null);
    return play(recording, seed, servers, rounds);
  }

  /** The release's own record of these fleets, and then more of them under today's engine. */
  public static Recording upgraded(int rounds) {
    return play(
        Recording.after(Records.fixture("engine-1.jsonl"), CHECKPOINT_EVERY), 11, 5, rounds);
  }

  private static Recording play(Recording recording, long seed, int servers, int rounds) {
    List<Scenario> fleets =
        List.of(
            new Scenario(recording, "confirmed", seed, servers, Map.of("jobCooldown", "10m")),
            new Scenario(recording, "assumed", seed + 1, servers, Map.of("execution", "ASSUMED")),
            new Scenario(
                recording,
                "approved",
                seed + 2,
                servers,
                Map.of("approval", "true", "allowStops", "false")),
            new Scenario(recording, "shadow", seed + 3, servers, Map.of("execution", "SHADOW")));
    for (int round = 0; round < rounds; round++) {
      for (Scenario fleet : fleets) {
        fleet.play(round);
      }
      recording.pass(Duration.ofMinutes(5));
    }
    return recording;
  }

  private void play(int round) {
    switch (round % 20) {
      case 1 -> fallSilent();
      case 3 -> send(new Change.ServerSet("web-2", null, ServerState.DRAINING, null));
      case 5 -> send(new Change.ServerSet("web-2", null, ServerState.ACTIVE, null));
      case 7 -> recording.sendLate(fleet, scrape());
      case 9 -> {
        recording.startBacklog(fleet, scrape());
        react(recording.endBacklog(fleet));
      }
      case 11 -> recording.backstops = (search, limit) -> work -> work > 0;
      case 13 -> send(new Change.LoadChanged("site-2", Resources.of("cpu", 500)));
      case 15 -> send(new Change.ServerRemoved("web-3"));
      case 16 ->
          send(new Change.ServerSet("web-3", Resources.of("cpu", 120).and("mem", 64), null, null));
      default -> {}
    }
    send(scrape());
    recording.backstops = Backstops.NEVER;
    for (int left = 12; left > 0 && !reports.isEmpty(); left--) {
      send(reports.remove());
    }
  }

  /** Brings a plan about, and lets it expire. */
  private void fallSilent() {
    send(new Change.LoadChanged("site-0", Resources.of("cpu", 60)));
    reports.clear();
    recording.pass(Duration.ofMinutes(16));
    send(new Change.Tick());
  }

  private Change scrape() {
    List<Change.LoadChanged> loads = new ArrayList<>();
    for (int job = 0; job < cpu.length; job++) {
      cpu[job] = Math.max(2, cpu[job] + (21 - cpu[job]) / 6 + random.nextInt(17) - 8);
      loads.add(new Change.LoadChanged("site-" + job, Resources.of("cpu", cpu[job])));
    }
    return new Change.LoadsChanged(loads);
  }

  private void send(Change change) {
    react(recording.send(fleet, change));
  }

  private void react(Decision decision) {
    for (Plan plan : fleet.equals("assumed") ? List.<Plan>of() : decision.plans()) {
      reports.clear();
      for (Move move : plan.repair().moves()) {
        int luck = random.nextInt(12);
        if (luck == 0) {
          reports.add(new Change.MoveFailed(plan.id(), move.job()));
        } else if (luck > 1) {
          reports.add(new Change.MoveCompleted(plan.id(), move.job()));
        }
      }
    }
    decision.notices().stream()
        .filter(notice -> notice.type() == NoticeType.PLAN_AWAITING_APPROVAL)
        .forEach(
            notice ->
                reports.add(
                    random.nextInt(6) == 0
                        ? new Change.PlanRejected(notice.plan())
                        : new Change.PlanApproved(notice.plan())));
  }
}
