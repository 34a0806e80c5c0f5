package dev.minmove.fleet.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.ExecutionMode;
import dev.minmove.fleet.event.Policy;
import dev.minmove.fleet.output.Decision;
import dev.minmove.fleet.output.Notice;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.fleet.output.Plan;
import dev.minmove.solver.Job;
import dev.minmove.solver.Move;
import dev.minmove.solver.Problem;
import dev.minmove.solver.ServerState;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Hears all that the fleet hears and says, and holds each plan to what the fleet then knew. */
final class Witness {
  /** A move of a plan's first wave, which may be under way until it is reported or times out. */
  private record Begun(Move move, Instant until) {}

  private final SimulatedSite told = new SimulatedSite();
  private final Map<String, Plan> published = new HashMap<>();
  private final Map<String, Plan> proposed = new HashMap<>();
  private final Set<String> approved = new HashSet<>();
  private final List<Begun> begun = new ArrayList<>();
  private final Set<String> stopped = new HashSet<>();
  private Policy policy = Policy.DEFAULT;
  private Plan newest;
  private boolean untouched;

  /** Takes an event, and the snapshot and the decision that followed it. */
  void hear(Change change, Instant now, Problem snapshot, Decision decision, boolean deciding) {
    told.apply(change);
    if (change instanceof Change.PolicySet set) {
      policy = policy.with(set.patch());
    } else if (change instanceof Change.PlanApproved approval) {
      approved.add(approval.plan());
    }
    checkPlaces(change, snapshot);
    begun.removeIf(
        each ->
            !each.until().isAfter(now)
                || !told.jobs.containsKey(each.move().job())
                || !told.isUp(each.move().to()));
    stopped.removeIf(job -> !told.jobs.containsKey(job) || told.jobs.get(job).server == null);
    for (Notice notice : decision.notices()) {
      assertThat(notice.type()).as(notice.message()).isNotEqualTo(NoticeType.SEARCH_FAILED);
      if (notice.type() == NoticeType.PLAN_EXPIRED && published.containsKey(notice.plan())) {
        untouched = false;
      }
    }
    decision.plans().forEach(this::checkPublished);
    for (Notice notice : decision.notices()) {
      if (notice.proposal() != null) {
        checkSafe(notice.proposal());
        proposed.put(notice.plan(), notice.proposal());
      }
    }
    if (deciding && untouched) {
      // A plan that no longer fits must have been superseded at once.
      checkSafe(newest);
    }
  }

  /** No job is lost or doubled, and a job changes its place only as some event says. */
  private void checkPlaces(Change change, Problem snapshot) {
    assertThat(snapshot.jobs().stream().map(Job::id).sorted().toList())
        .isEqualTo(List.copyOf(told.jobs.keySet()));
    String subject = null;
    Set<String> targets = new HashSet<>();
    if (change instanceof Change.MoveCompleted report) {
      subject = report.job();
      for (Move move : published.get(report.plan()).repair().moves()) {
        if (move.job().equals(subject)) {
          targets.add(told.servers.containsKey(move.to()) ? move.to() : null);
        }
      }
    } else if (change instanceof Change.MoveFailed report) {
      subject = report.job();
    } else if (change instanceof Change.JobSet set && set.server() != null) {
      subject = set.job();
    }
    for (Job job : snapshot.jobs()) {
      SimulatedSite.Task known = told.jobs.get(job.id());
      if (job.id().equals(subject) && targets.contains(job.server())) {
        known.server = job.server();
      }
      if (!Objects.equals(job.server(), known.server) || !job.load().equals(known.load)) {
        throw new AssertionError(job + " should be on " + known.server + " with " + known.load);
      }
    }
    if (subject != null) {
      String reported = subject;
      untouched = false;
      begun.removeIf(each -> each.move().job().equals(reported));
      if (!(change instanceof Change.MoveFailed)) {
        stopped.remove(reported);
      }
    }
  }

  private void checkPublished(Plan plan) {
    assertThat(published.put(plan.id(), plan)).as("an id is used twice").isNull();
    boolean repeatsOnly = plan.repair().moves().stream().allMatch(this::isInNewest);
    if (proposed.containsKey(plan.id())) {
      assertThat(approved).contains(plan.id());
      assertThat(plan.repair()).isEqualTo(proposed.get(plan.id()).repair());
    } else if (policy.approval() || policy.execution() == ExecutionMode.SHADOW) {
      assertThat(repeatsOnly).as("%s went out unapproved", plan.id()).isTrue();
    }
    if (plan.supersedes() != null) {
      assertThat(plan.supersedes()).isEqualTo(newest.id());
    }
    checkSafe(plan);
    for (String job : stopped) {
      boolean started = plan.repair().moves().stream().anyMatch(move -> move.job().equals(job));
      boolean named = plan.repair().unresolved().stream().anyMatch(u -> job.equals(u.job()));
      assertThat(started || named).as("%s forgets the stopped job %s", plan.id(), job).isTrue();
    }
    for (Move move : plan.repair().moves()) {
      if (move.wave() == 1 && !isInNewest(move)) {
        begun.add(new Begun(move, plan.expiresAt()));
      }
      if (move.stopWave() != null && move.stopWave() == 1) {
        stopped.add(move.job());
      }
    }
    newest = plan;
    untouched = true;
  }

  private boolean isInNewest(Move move) {
    return newest != null && repeats(newest, move);
  }

  private static boolean repeats(Plan plan, Move move) {
    return plan.repair().moves().stream()
        .anyMatch(other -> other.job().equals(move.job()) && other.to().equals(move.to()));
  }

  /** Plays a plan through, with the room that withdrawn moves may yet take. */
  private void checkSafe(Plan plan) {
    Map<String, List<String>> hosted = new HashMap<>();
    Map<String, List<String>> held = new HashMap<>();
    Map<String, String> places = new HashMap<>();
    for (String server : told.servers.keySet()) {
      hosted.put(server, told.jobsOn(server));
      held.put(server, new ArrayList<>());
    }
    told.jobs.forEach((id, job) -> places.put(id, job.server));
    Set<String> frozen = new HashSet<>();
    for (Begun each : begun) {
      Move move = each.move();
      if (!repeats(plan, move) && !move.to().equals(places.get(move.job()))) {
        held.get(move.to()).add(move.job());
        if (move.stopWave() == null && move.from() != null) {
          frozen.add(move.job());
        }
      }
    }
    List<Move> moves = plan.repair().moves();
    int waves = moves.isEmpty() ? 0 : moves.get(moves.size() - 1).wave();
    for (int wave = 1; wave <= waves; wave++) {
      List<Move> starts = new ArrayList<>();
      for (Move move : moves) {
        if (Objects.equals(move.stopWave(), wave)) {
          require(hosted.get(move.from()).remove(move.job()), plan, move, "is not on its source");
        }
        if (move.wave() == wave) {
          starts.add(move);
        }
      }
      for (Move move : starts) {
        require(told.jobs.containsKey(move.job()), plan, move, "names no job");
        require(told.servers.containsKey(move.to()), plan, move, "names no server");
        require(!frozen.contains(move.job()), plan, move, "moves a job that may be moving");
        require(!told.jobs.get(move.job()).pinned || move.from() == null, plan, move, "is pinned");
        require(told.jobs.get(move.job()).load.size() > 0, plan, move, "has no load");
        String place = places.put(move.job(), move.to());
        boolean restart = move.from() == null && move.to().equals(place);
        require(restart || Objects.equals(place, move.from()), plan, move, "doubles its job");
        if (!restart) {
          hosted.get(move.to()).add(move.job());
        }
      }
      for (Move move : starts) {
        String to = move.to();
        boolean restart = move.from() == null && to.equals(told.jobs.get(move.job()).server);
        ServerState state = told.servers.get(to).state();
        require(restart ? state.keepsJobs() : state == ServerState.ACTIVE, plan, move, "is closed");
        List<String> peak = new ArrayList<>(hosted.get(to));
        if (restart) {
          // A stopped job may start again in the room of another that the plan leaves stopped.
          plan.repair().unresolved().stream()
              .filter(entry -> entry.server() == null)
              .forEach(entry -> peak.remove(entry.job()));
        }
        String fault = told.fault(to, peak, held.get(to), move.job());
        require(fault == null, plan, move, "does not fit: " + fault);
      }
      for (Move move : starts) {
        if (move.from() != null) {
          hosted.get(move.from()).remove(move.job());
        }
      }
    }
  }

  private static void require(boolean condition, Plan plan, Move move, String fault) {
    if (!condition) {
      throw new AssertionError("in " + plan.id() + ", " + move + " " + fault);
    }
  }
}
