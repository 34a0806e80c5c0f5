package dev.minmove.format.platform.kubernetes;

import dev.minmove.fleet.event.Limits;
import dev.minmove.format.platform.kubernetes.KubeSelector.LabelRequirement;
import dev.minmove.format.platform.kubernetes.PodDemands.PodTerm;
import dev.minmove.solver.Group;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** The unfinished pods, indexed for selectors, and the groups that are made of them. */
final class ClusterPods {
  private record LabelInNamespace(String namespace, String key) {}

  private final List<PodJob> all;
  private final Map<String, List<PodJob>> byNamespace = new TreeMap<>();
  private final Map<LabelInNamespace, Map<String, List<PodJob>>> byLabel = new HashMap<>();
  private final Map<String, Group> groups = new TreeMap<>();

  ClusterPods(List<PodJob> all) {
    this.all = all;
    for (PodJob job : all) {
      byNamespace.computeIfAbsent(job.pod().namespace(), absent -> new ArrayList<>()).add(job);
    }
  }

  List<PodJob> all() {
    return all;
  }

  /** Returns the pods that have each of some demand, in the order in which they are first met. */
  <T> Map<T, List<PodJob>> by(Function<PodJob, List<T>> demands) {
    Map<T, List<PodJob>> owners = new LinkedHashMap<>();
    for (PodJob job : all) {
      for (T demand : demands.apply(job)) {
        owners.computeIfAbsent(demand, absent -> new ArrayList<>()).add(job);
      }
    }
    return owners;
  }

  /** Returns the pods that a term matches, or may match if it is not decidable. */
  List<PodJob> matching(PodTerm term) {
    Collection<String> namespaces = term.onlyListed() ? term.namespaces() : byNamespace.keySet();
    List<PodJob> found = new ArrayList<>();
    namespaces.stream()
        .distinct()
        .filter(term::mayCover)
        .forEach(namespace -> found.addAll(matching(namespace, term.pods())));
    return found;
  }

  List<PodJob> matching(String namespace, KubeSelector selector) {
    List<PodJob> fewest = byNamespace.getOrDefault(namespace, List.of());
    for (LabelRequirement requirement : selector.requirements()) {
      if (requirement.operator().equals("In") && requirement.values().size() == 1) {
        List<PodJob> labelled =
            byLabel
                .computeIfAbsent(new LabelInNamespace(namespace, requirement.key()), this::index)
                .getOrDefault(requirement.values().get(0), List.of());
        fewest = labelled.size() < fewest.size() ? labelled : fewest;
      }
    }
    return fewest.stream().filter(job -> selector.matches(job.pod().labels())).toList();
  }

  private Map<String, List<PodJob>> index(LabelInNamespace label) {
    Map<String, List<PodJob>> byValue = new HashMap<>();
    for (PodJob job : byNamespace.getOrDefault(label.namespace, List.of())) {
      String value = job.pod().labels().get(label.key);
      if (value != null) {
        byValue.computeIfAbsent(value, absent -> new ArrayList<>()).add(job);
      }
    }
    return byValue;
  }

  /** Makes a group. Its id is the name, which should not change while its rule does not. */
  void group(String name, List<PodJob> members, UnaryOperator<Group> rules) {
    String stem = name.substring(0, Math.min(name.length(), Limits.MAX_ID_LENGTH - 10));
    String id = stem;
    for (int number = 2; groups.containsKey(id); number++) {
      id = stem + "#" + number;
    }
    groups.put(id, rules.apply(new Group(id)));
    for (PodJob member : members) {
      member.join(id);
    }
  }

  List<Group> groups() {
    return List.copyOf(groups.values());
  }

  /** Returns those of the pods that can be members of a group. */
  static List<PodJob> unfixed(List<PodJob> pods) {
    return pods.stream().filter(job -> !job.isFixed()).toList();
  }

  /** Returns the pods in each domain, without those that are in none. */
  static Map<String, List<PodJob>> byDomain(List<PodJob> pods, String label) {
    Map<String, List<PodJob>> domains = new TreeMap<>();
    for (PodJob job : pods) {
      String domain = job.domain(label);
      if (domain != null) {
        domains.computeIfAbsent(domain, absent -> new ArrayList<>()).add(job);
      }
    }
    return domains;
  }
}
