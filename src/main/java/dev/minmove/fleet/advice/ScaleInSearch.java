package dev.minmove.fleet.advice;

import dev.minmove.fleet.event.Limits;
import dev.minmove.fleet.inventory.ExactSum;
import dev.minmove.fleet.output.ScaleIn;
import dev.minmove.solver.Group;
import dev.minmove.solver.Job;
import dev.minmove.solver.Migration;
import dev.minmove.solver.Move;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Repair;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import dev.minmove.solver.ServerState;
import dev.minmove.solver.Unresolved;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds servers to give up. Candidates are taken cheapest first, as many at once as the totals
 * allow; the solver drains them as the fleet would, and a batch is halved after a failure and
 * doubled after two successes.
 */
final class ScaleInSearch {
  /** Up to this many candidates, there are searches enough to try each one in its turn. */
  private static final int FEW_CANDIDATES = AdviceWorkBudget.MAX_SEARCHES / 2;

  private final Problem problem;
  private final AdviceWorkBudget allowance;
  private final @Nullable String survive;
  private final List<LoadedServer> hosts;
  private final long headroomThousandths;

  /** The load on active servers, less what they may hold; above zero, the headroom is gone. */
  private ExactSum balance = new ExactSum();

  private final Set<String> chosen = new LinkedHashSet<>();
  private int activeLeft;

  /** The soft groups that yield even with every server. */
  private List<String> yielding = List.of();

  ScaleInSearch(
      Problem problem, double headroom, @Nullable String survive, AdviceWorkBudget allowance) {
    this.survive = survive;
    this.problem = problem;
    this.allowance = allowance;
    headroomThousandths = Math.round(headroom * 1000);
    hosts = LoadedServer.FleetLayout.of(problem).hosts();
    problem.jobs().forEach(job -> balance.add(job.load()));
    for (LoadedServer host : hosts) {
      if (host.server().state().keepsJobs()) {
        balance.subtract(contribution(host));
      }
      activeLeft += host.active() ? 1 : 0;
    }
  }

  Optional<ScaleIn> advise() {
    List<LoadedServer> queue = candidates();
    if (problem.groups().stream().anyMatch(Group::soft)) {
      yielding = allowance.solve(problem).relaxed();
    }
    Repair plan = null;
    int batchLimit = queue.size();
    boolean lastWorked = false;
    while (allowance.remains()) {
      DrainBatch batch =
          nextBatch(queue, Math.min(batchLimit, Limits.MAX_NAMES_PER_NOTICE - chosen.size()));
      if (batch.ids().isEmpty()) {
        break;
      }
      Problem smaller = draining(batch.ids());
      Repair repair = allowance.solve(smaller);
      boolean worked = acceptable(smaller, repair);
      if (worked) {
        batchLimit = lastWorked ? 2 * batch.ids().size() : batchLimit;
        plan = repair;
        chosen.addAll(batch.ids());
        balance = batch.balance();
        activeLeft = batch.activeLeft();
        queue.removeIf(host -> chosen.contains(host.id()));
      } else if (batch.ids().size() == 1) {
        queue.removeIf(host -> batch.ids().contains(host.id()));
      } else {
        batchLimit = batch.ids().size() / 2;
        if (queue.size() > FEW_CANDIDATES) {
          // What holds these up is often their own, such as a rare label: let the others go first.
          Set<String> stuck =
              repair.unresolved().stream().map(Unresolved::server).collect(Collectors.toSet());
          queue.sort(Comparator.comparing(host -> stuck.contains(host.id())));
        }
      }
      lastWorked = worked;
    }
    return Optional.ofNullable(plan).map(this::report);
  }

  /** Returns the servers that might be emptied: the cheapest first, then the least loaded. */
  private List<LoadedServer> candidates() {
    Resources largest =
        EmptyServerFit.largest(
            hosts.stream().filter(LoadedServer::active).map(this::usable).toList());
    record DrainCandidate(LoadedServer host, long cost, double load) {}
    List<DrainCandidate> ranked = new ArrayList<>();
    for (LoadedServer host : hosts) {
      boolean movable = host.server().state().keepsJobs();
      long cost = 0;
      double load = 0;
      for (Job job : host.jobs()) {
        movable &= !job.pinned() && EmptyServerFit.within(job.load(), largest);
        cost += job.moveCost();
        load += EmptyServerFit.share(job.load(), largest);
      }
      if (movable) {
        ranked.add(new DrainCandidate(host, cost, load));
      }
    }
    ranked.sort(
        Comparator.comparingLong(DrainCandidate::cost).thenComparingDouble(DrainCandidate::load));
    return ranked.stream()
        .map(DrainCandidate::host)
        .collect(Collectors.toCollection(ArrayList::new));
  }

  private record DrainBatch(Set<String> ids, ExactSum balance, int activeLeft) {}

  /** Returns the first candidates that the totals can spare. One active server always stays. */
  private DrainBatch nextBatch(List<LoadedServer> queue, int limit) {
    Set<String> ids = new LinkedHashSet<>();
    ExactSum running = balance;
    int active = activeLeft;
    for (LoadedServer host : queue) {
      if (ids.size() == limit) {
        break;
      }
      ExactSum without = contribution(host).add(running);
      if (!without.hasExcess() && (active > 1 || !host.active())) {
        ids.add(host.id());
        running = without;
        active -= host.active() ? 1 : 0;
      }
    }
    return new DrainBatch(ids, running, active);
  }

  /** A cordoned server holds its own jobs, and its spare room is of no use to any other. */
  private ExactSum contribution(LoadedServer host) {
    return host.active() ? new ExactSum().add(usable(host)) : host.load();
  }

  private Resources usable(LoadedServer host) {
    Resources capacity = host.server().usable();
    long[] amounts = new long[capacity.size()];
    long fraction = 1000 - headroomThousandths;
    for (int i = 0; i < amounts.length; i++) {
      long whole = capacity.thousandths(i);
      amounts[i] = whole / 1000 * fraction + whole % 1000 * fraction / 1000;
    }
    return capacity.withThousandths(amounts);
  }

  private Problem draining(Set<String> batch) {
    List<Server> servers = new ArrayList<>();
    for (LoadedServer host : hosts) {
      boolean drains = chosen.contains(host.id()) || batch.contains(host.id());
      servers.add(drains ? host.inState(ServerState.DRAINING) : host.server());
    }
    return problem.withServers(servers);
  }

  /**
   * Saving a server is not worth a soft group, a target's headroom, the survival of a loss, or the
   * stop of a job that could have moved live.
   */
  private boolean acceptable(Problem smaller, Repair repair) {
    Set<String> stopped =
        new HashSet<>(
            repair.moves().stream()
                .filter(move -> move.stopWave() != null)
                .map(Move::job)
                .toList());
    if (!repair.status().repairsEverything()
        || !yielding.containsAll(repair.relaxed())
        || problem.jobs().stream()
            .anyMatch(job -> job.migration() != Migration.RESTART && stopped.contains(job.id()))) {
      return false;
    }
    Problem after = smaller.after(repair.moves());
    Set<String> targets = new HashSet<>(repair.moves().stream().map(Move::to).toList());
    return LoadedServer.FleetLayout.of(after).hosts().stream()
            .filter(host -> targets.contains(host.id()))
            .noneMatch(host -> host.load().subtract(usable(host)).hasExcess())
        && (survive == null || allowance.riskyLosses(after, survive).isEmpty());
  }

  private ScaleIn report(Repair plan) {
    List<String> servers = List.copyOf(chosen);
    String summary =
        SummaryPhrases.count(servers.size(), "server")
            + " can be emptied in "
            + SummaryPhrases.count(plan.moves().size(), "move")
            + " with "
            + BigDecimal.valueOf(headroomThousandths, 1).stripTrailingZeros().toPlainString()
            + "% kept free: "
            + SummaryPhrases.list(servers, ", ")
            + ".";
    return new ScaleIn(servers, plan.moves().size(), plan.cost(), summary);
  }
}
