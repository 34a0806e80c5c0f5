package dev.minmove.solver.pattern;

import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.IntList;
import dev.minmove.solver.model.Ledger;
import dev.minmove.solver.model.SpreadCounts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The servers that have yet to pick a pattern, numbered from 0, and the jobs left to them. */
final class Subproblem {
  private final Instance instance;
  private final JobKinds kinds;
  private final List<PatternServer> hosts = new ArrayList<>();
  private final int[] homeless;
  private final int[] count;
  private final List<Pattern> fixed = new ArrayList<>();
  private long unavoidableCost;

  /** The whole fleet. Its pinned jobs alone must break no rule. */
  Subproblem(Instance instance) {
    this.instance = instance;
    kinds = new JobKinds(instance);
    Ledger pins = Ledger.empty(instance);
    @Nullable PatternServer[] byServer = new PatternServer[instance.servers()];
    for (int server = 0; server < byServer.length; server++) {
      if (instance.keeps(server)) {
        PatternServer host = new PatternServer(instance, kinds, pins, server);
        byServer[server] = host;
        hosts.add(host);
      }
    }
    homeless = new int[kinds.count()];
    count = new int[kinds.count()];
    for (int kind = 0; kind < kinds.count(); kind++) {
      count[kind] = kinds.members(kind).length;
      for (int job : kinds.members(kind)) {
        PatternServer home =
            instance.home(job) == Instance.NOWHERE ? null : byServer[instance.home(job)];
        if (home != null && home.suits(kind)) {
          home.residents().add(kind);
        } else {
          homeless[kind]++;
          unavoidableCost += kinds.cost(kind);
        }
      }
    }
  }

  /** What is left of the whole fleet once some servers are held to these patterns. */
  Subproblem(Subproblem whole, List<Pattern> fixed) {
    instance = whole.instance;
    kinds = whole.kinds;
    this.fixed.addAll(fixed);
    homeless = whole.lacking(fixed);
    unavoidableCost = whole.cost(fixed);
    BitSet held = new BitSet();
    fixed.forEach(pattern -> held.set(pattern.server()));
    count = homeless.clone();
    for (int server = 0; server < whole.servers(); server++) {
      if (!held.get(server)) {
        hosts.add(whole.host(server));
        for (int kind : whole.host(server).residents().toArray()) {
          count[kind]++;
        }
      }
    }
    Arrays.setAll(count, kind -> Math.max(0, count[kind]));
  }

  int servers() {
    return hosts.size();
  }

  PatternServer host(int server) {
    return hosts.get(server);
  }

  JobKinds kinds() {
    return kinds;
  }

  int resources() {
    return instance.resources();
  }

  Instance instance() {
    return instance;
  }

  /** Returns how many jobs of a kind must end on these servers. */
  int count(int kind) {
    return count[kind];
  }

  /** Returns how many more jobs of a kind these servers must take in than they give up. */
  int homeless(int kind) {
    return homeless[kind];
  }

  /** Returns the cost of the fixed patterns, and of the jobs that have no home to stay on. */
  long unavoidableCost() {
    return unavoidableCost;
  }

  /** Returns the counts by rack of the jobs that are pinned, or in a fixed pattern. */
  SpreadCounts settledSpread() {
    SpreadCounts counts =
        SpreadCounts.at(
            instance, job -> instance.pinned(job) ? instance.home(job) : Instance.NOWHERE);
    for (Pattern pattern : instance.rules().spreads() ? fixed : List.<Pattern>of()) {
      int server = pattern.host().server();
      for (int kind : pattern.host().residents().toArray()) {
        counts.count(kinds.sample(kind), server, 1);
      }
      for (int i = 0; i < pattern.size(); i++) {
        counts.count(kinds.sample(pattern.kind(i)), server, pattern.change(i));
      }
    }
    return counts;
  }

  long cost(List<Pattern> patterns) {
    return unavoidableCost + patterns.stream().mapToLong(Pattern::cost).sum();
  }

  /** Returns whether one pattern for each server leaves no job without a place. */
  boolean placesEveryJob(List<Pattern> patterns) {
    return Arrays.stream(lacking(patterns)).allMatch(places -> places <= 0);
  }

  private int[] lacking(List<Pattern> patterns) {
    int[] lacking = homeless.clone();
    for (Pattern pattern : patterns) {
      for (int i = 0; i < pattern.size(); i++) {
        lacking[pattern.kind(i)] -= pattern.change(i);
      }
    }
    return lacking;
  }

  /**
   * Returns each job's server under patterns that place every job. Jobs stay at home wherever their
   * pattern lets them, and the others fill the places on offer.
   */
  int[] assign(List<Pattern> patterns) {
    IntList[] leaving = new IntList[kinds.count()];
    IntList[] places = new IntList[kinds.count()];
    Arrays.setAll(leaving, unused -> new IntList());
    Arrays.setAll(places, unused -> new IntList());
    @Nullable PatternServer[] byServer = new PatternServer[instance.servers()];
    for (Pattern pattern : Stream.concat(fixed.stream(), patterns.stream()).toList()) {
      int server = pattern.host().server();
      byServer[server] = pattern.host();
      for (int i = 0; i < pattern.size(); i++) {
        for (int n = Math.abs(pattern.change(i)); n > 0; n--) {
          (pattern.change(i) > 0 ? places : leaving)[pattern.kind(i)].add(server);
        }
      }
    }
    int[] target = instance.homes();
    int[] toLeave = new int[instance.servers()];
    for (int kind = 0; kind < kinds.count(); kind++) {
      for (int server : leaving[kind].toArray()) {
        toLeave[server]++;
      }
      for (int job : kinds.members(kind)) {
        PatternServer home = target[job] == Instance.NOWHERE ? null : byServer[target[job]];
        if (home == null || !home.suits(kind)) {
          target[job] = places[kind].removeLast();
        } else if (toLeave[home.server()] > 0) {
          toLeave[home.server()]--;
          target[job] = places[kind].removeLast();
        }
      }
    }
    return target;
  }
}
