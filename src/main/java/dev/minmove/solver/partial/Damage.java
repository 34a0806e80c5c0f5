package dev.minmove.solver.partial;

import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.Ledger;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * What an assignment leaves wrong. Less is better, in the order of the components.
 *
 * @param stranded the priority of each job that has no place or is on a DOWN server, highest first
 * @param overloads each overload as a share of its capacity, worst first
 * @param brokenRules the jobs that are where they may not stay, or beyond a quota
 */
@SuppressWarnings("ArrayRecordComponent") // Compared only by compareTo.
public record Damage(int[] stranded, double[] overloads, long brokenRules)
    implements Comparable<Damage> {
  /** Measures the assignment that puts each job on its target. */
  public static Damage of(Instance instance, int[] target) {
    IntStream stranded =
        IntStream.range(0, target.length)
            .filter(job -> target[job] == instance.home(job) && instance.stranded(job));
    return of(instance, Ledger.at(instance, target), stranded);
  }

  static Damage of(Instance instance, Ledger ledger, IntStream stranded) {
    DoubleStream.Builder overloads = DoubleStream.builder();
    long brokenRules = ledger.spread().surplus();
    for (int server = 0; server < instance.servers(); server++) {
      if (!instance.isDown(server)) {
        brokenRules += ledger.conflicts(server);
        for (int r = 0; r < instance.resources(); r++) {
          if (ledger.free(server, r) < 0) {
            overloads.add(-instance.overloadShare(ledger, server, r));
          }
        }
      }
    }
    return new Damage(
        stranded.map(job -> ~instance.priority(job)).sorted().map(key -> ~key).toArray(),
        overloads.build().sorted().map(key -> -key).toArray(),
        brokenRules);
  }

  /** As {@link #of(Instance, int[])}, with each server too many of a bundle as a broken rule. */
  public static Damage withBundles(Instance instance, int[] target, List<List<Integer>> bundles) {
    Damage damage = of(instance, target);
    long split =
        bundles.stream()
            .mapToLong(
                members ->
                    members.stream()
                        .map(job -> target[job])
                        .filter(server -> server != Instance.NOWHERE)
                        .distinct()
                        .skip(1)
                        .count())
            .sum();
    return new Damage(damage.stranded, damage.overloads, damage.brokenRules + split);
  }

  public boolean isNone() {
    return stranded.length == 0 && overloads.length == 0 && brokenRules == 0;
  }

  @Override
  public int compareTo(Damage other) {
    int order = Arrays.compare(stranded, other.stranded);
    order = order != 0 ? order : Arrays.compare(overloads, other.overloads);
    return order != 0 ? order : Long.compare(brokenRules, other.brokenRules);
  }
}
