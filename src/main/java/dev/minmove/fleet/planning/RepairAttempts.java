package dev.minmove.fleet.planning;

import static java.util.Objects.requireNonNullElse;

import dev.minmove.fleet.event.Policy;
import dev.minmove.fleet.inventory.Inventory;
import dev.minmove.fleet.inventory.JobEntry;
import dev.minmove.fleet.inventory.ServerEntry;
import dev.minmove.fleet.inventory.ServerOccupancy;
import dev.minmove.fleet.planning.CooldownsAndBans.Route;
import dev.minmove.solver.Move;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Repair;
import dev.minmove.solver.Server;
import dev.minmove.solver.ServerState;
import dev.minmove.solver.SolveOptions;
import dev.minmove.solver.Unresolved;
import dev.minmove.solver.groups.Breaches;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Finds the moves to add to the open ones. It asks for the most first: {@code repairTo}, with
 * cooldowns kept and failed ways avoided. It gives way only where that repairs more.
 */
final class RepairAttempts {
  /**
   * One search and what came of it.
   *
   * @param moves the solver's, and those that start stopped jobs again
   * @param left how many servers and jobs they leave in need of repair
   */
  record Attempt(
      LoadGoal goal, CooldownsAndBans restraints, Repair found, List<Move> moves, int left) {
    boolean isFlawless() {
      return left == 0 && found.relaxed().isEmpty();
    }
  }

  /** The percentage of the work for a search that no other need follow; the rest is for advice. */
  private static final int ONLY = 80;

  private static final int ONE_OF_SEVERAL = 50;

  private final Inventory inventory;
  private final Problems problems;
  private final Policy policy;
  private final Searches searches;
  private final List<JobEntry> stopped;
  private int percent = ONE_OF_SEVERAL;

  RepairAttempts(Inventory inventory, Problems problems, Policy policy, Searches searches) {
    this.inventory = inventory;
    this.problems = problems;
    this.policy = policy;
    this.searches = searches;
    stopped = inventory.health().homelessJobs().stream().filter(JobEntry::isStopped).toList();
  }

  /**
   * Returns the first attempt that leaves the least.
   *
   * @param committed whether moves, held room or stopped jobs bind the search
   */
  Attempt loosenUntilRepaired(List<CooldownsAndBans> restraints, boolean committed) {
    if (!committed
        && LoadGoal.of(policy).equals(LoadGoal.CAPACITY)
        && restraints.equals(List.of(CooldownsAndBans.NONE))) {
      percent = ONLY;
    }
    Attempt best = overGoals(restraints.get(0));
    for (int i = 1; i < restraints.size() && !best.isFlawless(); i++) {
      // That one server needs a resting job to move is no reason to wake those on the others.
      CooldownsAndBans between =
          restraints
              .get(i)
              .sparing(
                  restraints.get(i - 1), new Forecast(inventory, best.moves()).brokenServers());
      if (!between.resting().equals(restraints.get(i - 1).resting())
          && !between.equals(restraints.get(i))) {
        best = better(best, overGoals(between));
      }
      if (!best.isFlawless()) {
        best = better(best, overGoals(restraints.get(i)));
      }
    }
    return best;
  }

  private Attempt overGoals(CooldownsAndBans restraints) {
    LoadGoal target = LoadGoal.of(policy);
    Attempt best = attempt(target, restraints);
    if (target.equals(LoadGoal.CAPACITY)
        || (best.found().status().repairsEverything() && best.isFlawless())) {
      return best;
    }
    // One server that cannot come down so far should not cost the others their headroom.
    best = attempt(new LoadGoal(target.fractions(), unresolvedServers(best.found())), restraints);
    return best.isFlawless() ? best : better(best, attempt(LoadGoal.CAPACITY, restraints));
  }

  private static Attempt better(Attempt preferred, Attempt other) {
    int yielding = other.found().relaxed().size() - preferred.found().relaxed().size();
    return other.left() < preferred.left() || (other.left() == preferred.left() && yielding < 0)
        ? other
        : preferred;
  }

  private static Set<String> unresolvedServers(Repair repair) {
    Set<String> servers = new HashSet<>();
    for (Unresolved entry : repair.unresolved()) {
      if (entry.server() != null && Breaches.statedIn(entry) == null) {
        servers.add(entry.server());
      }
    }
    return servers;
  }

  /**
   * A stopped job may never have been stopped, so it stays where it still fits. Otherwise it is
   * searched for as one without a place. Unless it is then sent elsewhere, which repeats the stop,
   * no other job may use its room.
   */
  private Attempt attempt(LoadGoal goal, CooldownsAndBans restraints) {
    Set<JobEntry> staying = new LinkedHashSet<>(stopped);
    staying.removeIf(job -> !job.rules().pinned() && !isGrouped(job) && !canStay(job, restraints));
    Attempt attempt = attempt(goal, restraints, staying);
    return staying.size() < stopped.size() && takesRoomOfStopped(attempt.moves(), staying)
        ? attempt(goal, restraints, new LinkedHashSet<>(stopped))
        : attempt;
  }

  /** A member of a group keeps its seat until it moves, and is not stopped ahead of its turn. */
  static boolean isGrouped(JobEntry job) {
    return !job.rules().groups().isEmpty();
  }

  private boolean canStay(JobEntry job, CooldownsAndBans restraints) {
    ServerEntry home = job.server();
    if (home == null
        || !inventory.health().takesRestarts(home)
        || restraints.shunned().contains(home.id())
        || restraints.banned().contains(new Route(job, home.id()))) {
      return false;
    }
    return home.after().supposing(List.of(job), 1, ServerOccupancy::isLegal);
  }

  private boolean takesRoomOfStopped(List<Move> moves, Set<JobEntry> staying) {
    Set<String> leaving = new HashSet<>();
    Set<String> entered = new HashSet<>();
    for (Move move : moves) {
      if (!isRestart(inventory, move)) {
        leaving.add(move.job());
        entered.add(move.to());
      }
    }
    return stopped.stream()
        .filter(job -> !staying.contains(job))
        .anyMatch(job -> !leaving.contains(job.id()) && entered.contains(job.serverId()));
  }

  /** Returns whether a move starts a stopped job on its own server. */
  static boolean isRestart(Inventory inventory, Move move) {
    JobEntry job = inventory.job(move.job());
    return job != null && move.from() == null && move.to().equals(job.serverId());
  }

  private Attempt attempt(LoadGoal goal, CooldownsAndBans restraints, Set<JobEntry> staying) {
    Problem problem = problems.remaining(goal, restraints, staying);
    SolveOptions options =
        policy.solveOptions().withForecast(new RememberedLoads(inventory, problem));
    Repair found = searches.solve(problem, searches.share(options, percent));
    List<Move> moves = new ArrayList<>();
    Set<String> moved = new HashSet<>();
    for (Move move : found.moves()) {
      JobEntry job = inventory.job(move.job());
      boolean first = moved.add(move.job());
      moves.add(
          job != null && job.isStopped() && first && !isRestart(inventory, move)
              ? new Move(
                  move.job(),
                  job.serverId(),
                  move.to(),
                  move.wave(),
                  isGrouped(job) ? requireNonNullElse(move.stopWave(), move.wave()) : 1)
              : move);
    }
    if (!staying.isEmpty()) {
      Set<String> ready = readyServers(problem, found);
      for (JobEntry job : staying) {
        String home = job.serverId();
        if (home != null
            && !moved.contains(job.id())
            && ready.contains(home)
            && !problems.isSeatHeld(job)
            && !restraints.banned().contains(new Route(job, home))) {
          int wave = moves.isEmpty() ? 1 : moves.get(moves.size() - 1).wave() + 1;
          moves.add(new Move(job.id(), null, home, wave, null));
        }
      }
    }
    return new Attempt(goal, restraints, found, moves, new Forecast(inventory, moves).left());
  }

  /** Returns the servers on which a job that kept its room can be started after a repair. */
  private static Set<String> readyServers(Problem problem, Repair repair) {
    Set<String> broken = unresolvedServers(repair);
    return problem.servers().stream()
        .filter(server -> server.state() == ServerState.ACTIVE && !broken.contains(server.id()))
        .map(Server::id)
        .collect(Collectors.toSet());
  }
}
