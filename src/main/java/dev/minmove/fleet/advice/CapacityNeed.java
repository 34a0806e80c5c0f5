package dev.minmove.fleet.advice;

import dev.minmove.fleet.event.ServerType;
import dev.minmove.fleet.inventory.ExactSum;
import dev.minmove.solver.Job;
import dev.minmove.solver.Problem;
import dev.minmove.solver.rules.Quota;
import dev.minmove.solver.rules.RequiredLabels;
import dev.minmove.solver.rules.Rules;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Something that added servers must supply, found by counting: no repair exists without it.
 *
 * @param labels only servers with these count
 * @param name a resource, or what the jobs of a quota are called
 * @param amount thousandths of the resource, or servers for the group
 */
record CapacityNeed(NeedBasis kind, Map<String, String> labels, String name, BigInteger amount) {
  enum NeedBasis {
    RESOURCE,
    GROUP
  }

  /** Each set of required labels takes a pass over the fleet. Leaving some out is sound. */
  private static final int MAX_LABEL_SETS = 16;

  private static final long WORK_PER_JOB = 20;

  static List<CapacityNeed> of(Problem problem, AdviceWorkBudget allowance) {
    LoadedServer.FleetLayout layout = LoadedServer.FleetLayout.of(problem);
    List<Job> jobs = problem.jobs();
    Rules rules = Rules.of(problem);
    Map<Map<String, String>, Integer> uses = new LinkedHashMap<>();
    uses.put(Map.of(), jobs.size());
    jobs.forEach(job -> uses.merge(job.requires(), 1, Integer::sum));
    List<Map<String, String>> labelSets = new ArrayList<>(uses.keySet());
    labelSets.sort(Comparator.comparingInt(labels -> -uses.getOrDefault(labels, 0)));
    List<CapacityNeed> needs = new ArrayList<>();
    for (Map<String, String> labels : labelSets.stream().limit(MAX_LABEL_SETS).toList()) {
      count(layout, rules, labels, needs);
      allowance.spend(WORK_PER_JOB * jobs.size());
    }
    return needs;
  }

  /** Weighs the jobs that require some labels against the servers that have them. */
  private static void count(
      LoadedServer.FleetLayout layout,
      Rules rules,
      Map<String, String> labels,
      List<CapacityNeed> needs) {
    ExactSum missing = new ExactSum();
    Map<Quota, Integer> members = new LinkedHashMap<>();
    int active = 0;
    demand(layout.unplaced(), rules, labels, missing, members);
    for (LoadedServer host : layout.hosts()) {
      boolean keeps =
          host.server().state().keepsJobs() && EmptyServerFit.has(host.server().labels(), labels);
      if (keeps && !host.active()) {
        // A cordoned server offers its room to its own jobs alone.
        ExactSum own = new ExactSum().subtract(host.server().usable());
        Map<Quota, Integer> ownMembers = new LinkedHashMap<>();
        demand(host.jobs(), rules, labels, own, ownMembers);
        missing.add(own.excess());
        ownMembers.forEach(
            (quota, count) ->
                members.merge(quota, Math.max(0, count - quota.most()), Integer::sum));
      } else {
        demand(host.jobs(), rules, labels, missing, members);
        if (keeps) {
          missing.subtract(host.server().usable());
          active++;
        }
      }
    }
    missing
        .excess()
        .amounts()
        .forEach(
            (name, amount) ->
                needs.add(new CapacityNeed(NeedBasis.RESOURCE, labels, name, amount)));
    if (!members.isEmpty()) {
      members.replaceAll((quota, count) -> (count + quota.most() - 1) / quota.most());
      Map.Entry<Quota, Integer> largest =
          Collections.max(members.entrySet(), Map.Entry.comparingByValue());
      int servers = largest.getValue() - active;
      if (servers > 0) {
        needs.add(
            new CapacityNeed(
                NeedBasis.GROUP, labels, largest.getKey().group(), BigInteger.valueOf(servers)));
      }
    }
  }

  private static void demand(
      List<Job> jobs,
      Rules rules,
      Map<String, String> labels,
      ExactSum load,
      Map<Quota, Integer> members) {
    for (Job job : jobs) {
      if (job.requires().entrySet().containsAll(labels.entrySet())) {
        load.add(job.load());
        rules.quotas(job).stream()
            .filter(Quota::isPerServer)
            .forEach(quota -> members.merge(quota, 1, Integer::sum));
      }
    }
  }

  /** Returns how much of this need one server of a type supplies. */
  BigInteger supply(ServerType type) {
    if (!EmptyServerFit.has(type.labels(), labels)) {
      return BigInteger.ZERO;
    }
    return kind == NeedBasis.GROUP
        ? BigInteger.ONE
        : BigInteger.valueOf(EmptyServerFit.usable(type).thousandths(name));
  }

  /** Returns what is still missing with a mix added; zero or less if it is enough. */
  BigInteger left(ServerMix mix, ServerTypeCatalogue catalogue) {
    BigInteger left = amount;
    for (int type = 0; type < catalogue.count(); type++) {
      if (mix.count(type) > 0) {
        BigInteger count = BigInteger.valueOf(mix.count(type));
        left = left.subtract(supply(catalogue.type(type)).multiply(count));
      }
    }
    return left;
  }

  String describe() {
    String where = labels.isEmpty() ? "" : " with " + RequiredLabels.describe(labels);
    if (kind == NeedBasis.GROUP) {
      return SummaryPhrases.count(amount.intValue(), "server") + where + " for " + name;
    }
    return new ExactSum().add(name, amount) + (labels.isEmpty() ? "" : " on servers" + where);
  }
}
