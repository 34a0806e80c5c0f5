package dev.minmove.solver.groups;

import static java.util.Objects.requireNonNull;

import dev.minmove.solver.Problem;
import dev.minmove.solver.Server;
import dev.minmove.solver.SolveOptions;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.Ledger;
import dev.minmove.solver.model.Seat;
import dev.minmove.solver.rules.Condition;
import dev.minmove.solver.rules.GroupLimit;
import dev.minmove.solver.rules.Quota;
import dev.minmove.solver.rules.ShownAmounts;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Answers questions about the rules of a fleet as it stands. Safe to share between threads. */
public final class RuleReport {
  /**
   * One thing that keeps a job off a server.
   *
   * @param rule {@code state}, {@code label}, {@code taint}, {@code size}, {@code group} or {@code
   *     room}
   */
  public record Refusal(String rule, String reason) {}

  private final Instance instance;
  private final Mobility mobility;
  private final Ledger ledger;
  private final Map<String, Integer> jobs = new HashMap<>();
  private final Map<String, Integer> servers = new HashMap<>();
  private final Map<String, List<Breaches.Breach>> breaches = new HashMap<>();

  /** Takes the options under which the fleet is planned. */
  public RuleReport(Problem problem, SolveOptions options) {
    instance = new Instance(problem);
    mobility = new Mobility(instance, options);
    ledger = new Ledger(instance);
    problem.jobs().forEach(job -> jobs.put(job.id(), jobs.size()));
    problem.servers().forEach(server -> servers.put(server.id(), servers.size()));
    Breaches.of(problem, instance.homes())
        .forEach(
            breach ->
                breaches.computeIfAbsent(breach.group(), unused -> new ArrayList<>()).add(breach));
  }

  /** Returns why a job may not move at all; nothing if it may. */
  public Optional<String> whyItStays(String job) {
    return Optional.ofNullable(mobility.whyItStays(number(jobs, job)));
  }

  /** Returns how a group is broken; nothing if it is kept. */
  public List<String> breaches(String group) {
    return breaches.getOrDefault(group, List.of()).stream().map(Breaches.Breach::text).toList();
  }

  /** Returns the rules that a job breaks where it is. */
  public synchronized List<String> brokenRules(String id) {
    int job = number(jobs, id);
    int home = instance.home(job);
    if (home == Instance.NOWHERE) {
      return List.of();
    }
    List<String> broken = new ArrayList<>();
    Server server = instance.problem().servers().get(home);
    Condition unmet = instance.rules().conditions(job).unmetBy(server);
    if (unmet != null) {
      broken.add("server " + server.id() + " " + unmet.refusal(server, "job " + id));
    }
    Seat crowded = ledger.crowdedSeat(job, home);
    if (crowded != null && !(quota(crowded) instanceof GroupLimit)) {
      broken.add("server " + server.id() + " holds another job of " + quota(crowded).group());
    }
    mobility.groups(job).stream()
        .flatMap(group -> breaches.getOrDefault(group.id(), List.of()).stream())
        .filter(breach -> breach.jobs().contains(job))
        .forEach(breach -> broken.add(breach.text()));
    return broken;
  }

  /** Returns what keeps a job, with those that must come along, from entering a server now. */
  public synchronized List<Refusal> whyNot(String job, String serverId) {
    int to = number(servers, serverId);
    Server server = instance.problem().servers().get(to);
    List<Integer> movers =
        mobility.company(number(jobs, job)).stream()
            .filter(each -> instance.home(each) != to)
            .toList();
    Set<Refusal> refusals = new LinkedHashSet<>();
    if (!instance.accepts(to)) {
      refusals.add(new Refusal("state", "is " + server.state()));
    }
    for (int mover : movers) {
      Condition unmet = instance.rules().conditions(mover).barring(server);
      if (unmet != null) {
        refusals.add(
            new Refusal(
                unmet.rule(),
                unmet.refusal(server, "job " + instance.problem().jobs().get(mover).id())));
      }
      Seat full = ledger.fullSeat(mover, to);
      full = full != null ? full : ledger.spread().fullSeat(mover, instance.home(mover), to);
      if (full != null) {
        refusals.add(new Refusal("group", quota(full).filled()));
      }
      ledger.move(mover, instance.home(mover), to);
    }
    for (int resource = 0; resource < instance.resources(); resource++) {
      if (ledger.free(to, resource) < 0) {
        refusals.add(new Refusal("room", "is " + shortfall(to, resource) + " short"));
      }
    }
    movers.forEach(mover -> ledger.move(mover, to, instance.home(mover)));
    return List.copyOf(refusals);
  }

  private String shortfall(int server, int resource) {
    String name = instance.resourceName(resource);
    BigDecimal usable =
        BigDecimal.valueOf(instance.problem().servers().get(server).usable().thousandths(name), 3);
    BigDecimal held =
        BigDecimal.valueOf(instance.unit(resource), 3)
            .multiply(
                BigDecimal.valueOf(
                    instance.capacity(server, resource) - ledger.free(server, resource)));
    return ShownAmounts.of(name, held.subtract(usable), held) + " " + name;
  }

  private Quota quota(Seat seat) {
    return instance.rules().quota(seat.counter());
  }

  private static int number(Map<String, Integer> numbers, String id) {
    return requireNonNull(numbers.get(id), id);
  }
}
