package dev.minmove.fleet.advice;

import dev.minmove.fleet.event.ServerType;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The server types that a search chooses from, largest first. */
final class ServerTypeCatalogue {
  private static final int MAX_TYPES = 32;

  private final Resources largest;
  private final List<ServerType> types;
  private final boolean complete;

  /** Of too many types, keeps the largest with each set of labels, then the largest of the rest. */
  ServerTypeCatalogue(List<ServerType> offered) {
    largest = EmptyServerFit.largest(offered.stream().map(ServerType::capacity).toList());
    Comparator<ServerType> largestFirst =
        Comparator.comparingDouble((ServerType type) -> -size(type))
            .thenComparingInt(type -> -type.labels().size());
    Set<Map<String, String>> seen = new HashSet<>();
    List<ServerType> kept = new ArrayList<>();
    List<ServerType> others = new ArrayList<>();
    for (ServerType type : offered.stream().sorted(largestFirst).toList()) {
      (seen.add(type.labels()) ? kept : others).add(type);
    }
    kept.addAll(others);
    types = kept.stream().limit(MAX_TYPES).sorted(largestFirst).toList();
    complete = types.size() == offered.size();
  }

  /**
   * Returns the kinds of server in a fleet, each named after the first of its kind. Labels that no
   * job requires, such as a rack, do not make a kind.
   */
  static List<ServerType> typesIn(Problem problem) {
    Set<Map.Entry<String, String>> required = new HashSet<>();
    problem.jobs().forEach(job -> required.addAll(job.requires().entrySet()));
    record Kind(Resources capacity, Map<String, String> labels) {}
    Map<Kind, ServerType> kinds = new LinkedHashMap<>();
    for (Server server : problem.servers()) {
      Map<String, String> labels = new TreeMap<>(server.labels());
      labels.entrySet().retainAll(required);
      if (server.capacity().size() > 0) {
        kinds.computeIfAbsent(
            new Kind(server.capacity(), labels),
            kind -> new ServerType("like-" + server.id(), kind.capacity(), kind.labels()));
      }
    }
    return List.copyOf(kinds.values());
  }

  /** Returns whether every type on offer was kept. */
  boolean complete() {
    return complete;
  }

  int count() {
    return types.size();
  }

  ServerType type(int index) {
    return types.get(index);
  }

  List<ServerType> types() {
    return types;
  }

  /** Returns the largest amount of each resource on offer. */
  Resources largest() {
    return largest;
  }

  /** Returns a stand-in for a price: each resource as a fraction of the most on offer, summed. */
  double size(ServerType type) {
    double size = 0;
    for (int i = 0; i < largest.size(); i++) {
      size +=
          (double) type.capacity().thousandths(largest.name(i))
              / Math.max(1, largest.thousandths(i));
    }
    return size;
  }

  /** Returns the types that no earlier one outdoes. Any other can be swapped for one of these. */
  List<Integer> strongest() {
    return IntStream.range(0, count())
        .filter(index -> types.subList(0, index).stream().noneMatch(t -> outdoes(t, type(index))))
        .boxed()
        .toList();
  }

  private static boolean outdoes(ServerType type, ServerType other) {
    return EmptyServerFit.within(other.capacity(), type.capacity())
        && EmptyServerFit.has(type.labels(), other.labels());
  }
}
