package dev.minmove.solver.groups;

import static java.util.Objects.requireNonNull;

import dev.minmove.solver.Algorithm;
import dev.minmove.solver.Group;
import dev.minmove.solver.Job;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Server;
import dev.minmove.solver.ServerState;
import dev.minmove.solver.SolveOptions;
import dev.minmove.solver.Survival;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.Ledger;
import dev.minmove.solver.model.WorkBudget;
import dev.minmove.solver.rules.ShownAmounts;
import dev.minmove.solver.waves.OrderedMoves;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds out which single losses a fleet would survive: those after which a full repair exists. Soft
 * groups yield to that. What is broken already is not held against any loss.
 *
 * <p>Most losses are settled without a search, by a greedy placement or by a count. The rest are
 * searched, with more work each round.
 */
public final class LossTrials {
  private final Problem problem;
  private final SolveOptions options;
  private final WorkBudget budget;
  private final Instance whole;
  private final Mobility mobility;
  private final QuickRefuge refuge;
  private final boolean[] broken;
  private final Map<String, Integer> groupSizes;
  private final double[] spare;
  private final Map<String, String> fails = new HashMap<>();

  private LossTrials(Problem given, SolveOptions options, WorkBudget budget) {
    Set<String> yielding = new HashSet<>();
    given.groups().stream().filter(SoftGroups::canYield).forEach(group -> yielding.add(group.id()));
    Problem placed =
        given.withJobs(given.jobs().stream().filter(job -> job.server() != null).toList());
    if (!given.groups().isEmpty()) {
      Breaches.of(placed, new Instance(placed).homes())
          .forEach(breach -> yielding.add(breach.group()));
    }
    problem = SoftGroups.relax(placed, yielding);
    this.options = options.withAlgorithm(Algorithm.DEFAULT).withForecast(null);
    this.budget = budget;
    whole = new Instance(problem);
    mobility = new Mobility(whole, options);
    Ledger ledger = new Ledger(whole);
    groupSizes = HopelessGroups.sizes(problem);
    broken = new boolean[whole.servers()];
    spare = new double[whole.resources()];
    for (int server = 0; server < broken.length; server++) {
      broken[server] = !ledger.legal(server);
      for (int resource = 0; resource < spare.length; resource++) {
        spare[resource] += room(server, resource);
      }
    }
    refuge = new QuickRefuge(whole, mobility, ledger, broken, options, budget);
  }

  /** Tries the loss of each server, or of the servers that share each value of a label. */
  public static Survival run(
      Problem problem, String label, SolveOptions options, WorkBudget budget) {
    Map<String, List<Integer>> domains = new LinkedHashMap<>();
    boolean known = label.equals(Server.ID_LABEL);
    for (int number = 0; number < problem.servers().size(); number++) {
      Server server = problem.servers().get(number);
      known |= server.label(label) != null;
      domains.computeIfAbsent(domain(server, label), unused -> new ArrayList<>()).add(number);
    }
    if (!known) {
      throw new IllegalArgumentException(
          "no server has the label '"
              + label
              + "'; name 'server', or a label such as 'rack' that servers have");
    }
    return new LossTrials(problem, options, budget).run(domains);
  }

  /** Returns the name of the loss that would take a server. One without the label stands alone. */
  public static String domain(Server server, String label) {
    String value = server.label(label);
    return value == null ? "server " + server.id() : value;
  }

  private Survival run(Map<String, List<Integer>> domains) {
    Map<String, List<Integer>> open = new LinkedHashMap<>(domains);
    open.entrySet()
        .removeIf(
            domain ->
                !budget.exhausted()
                    && (refuge.exists(domain.getValue(), jobsOn(domain.getValue()))
                        || fail(domain.getKey(), whyHopeless(domain.getValue()))));
    Set<String> givenUp = new HashSet<>();
    for (long cap = 500_000 + 200L * whole.jobs();
        open.size() > givenUp.size() && cap < 1L << 34 && !budget.exhausted();
        cap *= 4) {
      long units = cap;
      open.entrySet()
          .removeIf(
              domain ->
                  !givenUp.contains(domain.getKey())
                      && !budget.exhausted()
                      && search(domain.getKey(), domain.getValue(), units, givenUp));
    }
    return new Survival(
        domains.keySet().stream()
            .filter(fails::containsKey)
            .map(domain -> new Survival.Failure(domain, requireNonNull(fails.get(domain))))
            .toList(),
        List.copyOf(open.keySet()));
  }

  private boolean fail(String domain, @Nullable String reason) {
    if (reason != null) {
      fails.put(domain, reason);
    }
    return reason != null;
  }

  /** In thousandths, as the search's own units round capacities down. */
  private double room(int server, int resource) {
    long usable = problem.servers().get(server).usable().thousandths(whole.resourceName(resource));
    return whole.keeps(server) && !broken[server]
        ? (double) (usable - whole.homeLoad(server, resource) * whole.unit(resource))
        : 0;
  }

  private List<Integer> jobsOn(List<Integer> lost) {
    return lost.stream().flatMap(server -> Arrays.stream(whole.residents(server)).boxed()).toList();
  }

  /** Returns a proof by counting that a loss cannot be made good, if there is one. */
  private @Nullable String whyHopeless(List<Integer> lost) {
    List<Integer> jobs = jobsOn(lost);
    for (int resource = 0; resource < spare.length; resource++) {
      int which = resource;
      double need =
          jobs.stream()
              .mapToDouble(job -> (double) (whole.load(job, which) * whole.unit(which)))
              .sum();
      double room =
          spare[resource] - lost.stream().mapToDouble(server -> room(server, which)).sum();
      // The margin is far above the rounding of the sums.
      if (need > room + 1e-9 * (spare[resource] + need)) {
        return "its jobs need "
            + amount(resource, need)
            + " "
            + whole.resourceName(resource)
            + ", and the other servers have only "
            + amount(resource, room)
            + " free";
      }
    }
    Set<Integer> gone = new HashSet<>(lost);
    for (int job : jobs) {
      budget.spend(whole.servers());
      String id = problem.jobs().get(job).id();
      if (whole.pinned(job)) {
        return "job " + id + " is pinned";
      }
      if (IntStream.range(0, whole.servers())
          .noneMatch(server -> !gone.contains(server) && couldHold(job, server))) {
        return "no other ACTIVE server"
            + whole.rules().conditions(job).demands(problem.servers())
            + " is large enough for job "
            + id;
      }
    }
    List<Group> groups =
        jobs.stream().flatMap(job -> mobility.groups(job).stream()).distinct().toList();
    budget.spend(20L * whole.servers());
    return HopelessGroups.why(without(lost), groups, groupSizes).values().stream()
        .findFirst()
        .orElse(null);
  }

  private boolean couldHold(int job, int server) {
    return whole.mayEnter(job, server)
        && IntStream.range(0, spare.length)
            .allMatch(resource -> whole.load(job, resource) <= whole.capacity(server, resource));
  }

  private String amount(int resource, double thousandths) {
    return ShownAmounts.of(
        whole.resourceName(resource), BigDecimal.valueOf(Math.rint(thousandths)).movePointLeft(3));
  }

  private List<Server> without(List<Integer> lost) {
    List<Server> servers = new ArrayList<>(problem.servers());
    lost.forEach(server -> servers.set(server, servers.get(server).withState(ServerState.DOWN)));
    return servers;
  }

  /** Returns whether the loss is settled. */
  private boolean search(String domain, List<Integer> lost, long cap, Set<String> givenUp) {
    Instance after = new Instance(afterLosing(lost));
    budget.spend(100L * whole.jobs());
    OrderedMoves moves = GroupedSearch.first(after, options, budget.stage(0, cap));
    return switch (moves.ending()) {
      case REPAIRED -> true;
      case NO_REPAIR, NO_LIVE_REPAIR ->
          fail(domain, GroupedSolver.unresolved(after, options, moves).get(0).reason());
      case NO_ORDER_FOUND -> !givenUp.add(domain);
      case NONE_FOUND, NONE_FOUND_LIVE -> false;
    };
  }

  /** The other broken servers are closed, and their jobs left out. */
  private Problem afterLosing(List<Integer> lost) {
    Set<Integer> gone = new HashSet<>(lost);
    List<Integer> closed =
        IntStream.range(0, broken.length)
            .filter(server -> broken[server] || gone.contains(server))
            .boxed()
            .toList();
    List<Job> jobs =
        IntStream.range(0, whole.jobs())
            .filter(job -> !broken[whole.home(job)] || gone.contains(whole.home(job)))
            .mapToObj(problem.jobs()::get)
            .toList();
    return new Problem(without(closed), jobs, problem.groups());
  }
}
