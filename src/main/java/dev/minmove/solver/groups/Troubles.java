package dev.minmove.solver.groups;

import dev.minmove.solver.ServerState;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.Ledger;
import dev.minmove.solver.rules.Together;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * What an end state leaves broken, in the order in which a partial repair cares.
 *
 * @param stranded the priorities of the jobs with no place or on a DOWN server, the highest first
 * @param overloads each overload's share of its capacity, the worst first
 * @param conflicts the jobs that break a rule of their server
 * @param brokenGroups the jobs too many in a rack, and the servers too many of a bundle
 */
record Troubles(List<Integer> stranded, List<Double> overloads, int conflicts, int brokenGroups)
    implements Comparable<Troubles> {
  static Troubles of(Instance instance, int[] end) {
    Ledger ledger = Ledger.at(instance, end);
    List<Integer> stranded = new ArrayList<>();
    for (int job = 0; job < end.length; job++) {
      if (end[job] == Instance.NOWHERE || isDown(instance, end[job])) {
        stranded.add(instance.problem().jobs().get(job).priority());
      }
    }
    List<Double> overloads = new ArrayList<>();
    int conflicts = 0;
    for (int server = 0; server < instance.servers(); server++) {
      conflicts += ledger.conflicts(server);
      for (int resource = 0;
          resource < instance.resources() && !isDown(instance, server);
          resource++) {
        if (ledger.free(server, resource) < 0) {
          overloads.add(
              -ledger.free(server, resource)
                  / Math.max(1e-3, (double) instance.capacity(server, resource)));
        }
      }
    }
    int brokenGroups = ledger.spread().surplus();
    for (List<Integer> bundle : Together.bundles(instance.problem())) {
      brokenGroups +=
          (int)
              bundle.stream()
                  .map(job -> end[job])
                  .filter(server -> server != Instance.NOWHERE)
                  .distinct()
                  .skip(1)
                  .count();
    }
    stranded.sort(Comparator.reverseOrder());
    overloads.sort(Comparator.reverseOrder());
    return new Troubles(stranded, overloads, conflicts, brokenGroups);
  }

  private static boolean isDown(Instance instance, int server) {
    return instance.problem().servers().get(server).state() == ServerState.DOWN;
  }

  boolean isEmpty() {
    return stranded.isEmpty() && overloads.isEmpty() && conflicts == 0 && brokenGroups == 0;
  }

  @Override
  public int compareTo(Troubles other) {
    int order = compare(stranded, other.stranded);
    order = order != 0 ? order : compare(overloads, other.overloads);
    return order != 0
        ? order
        : Integer.compare(conflicts + brokenGroups, other.conflicts + other.brokenGroups);
  }

  private static <T extends Comparable<T>> int compare(List<T> some, List<T> others) {
    for (int i = 0; i < Math.min(some.size(), others.size()); i++) {
      int order = some.get(i).compareTo(others.get(i));
      if (order != 0) {
        return order;
      }
    }
    return Integer.compare(some.size(), others.size());
  }
}
