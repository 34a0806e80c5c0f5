package dev.minmove.fleet.advice;

import dev.minmove.fleet.event.ServerType;
import dev.minmove.solver.Job;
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
  private final boolean labelsMayHinder;

  /** Of too many types, keeps the largest with each set of labels, then the largest of the rest. */
  ServerTypeCatalogue(List<ServerType> offered, Problem problem) {
    labelsMayHinder =
        problem.jobs().stream().anyMatch(job -> !job.forbids().isEmpty())
            || problem.groups().stream().anyMatch(group -> !group.maxPer().isEmpty());
    largest = EmptyServerFit.largest(offered.stream().map(EmptyServerFit::usable).toList());
    Comparator<ServerType> largestFirst =
        Comparator.comparingDouble((ServerType type) -> -size(type))
            .thenComparingInt(type -> -type.labels().size());
    Set<List<Object>> seen = new HashSet<>();
    List<ServerType> kept = new ArrayList<>();
    List<ServerType> others = new ArrayList<>();
    for (ServerType type : offered.stream().sorted(largestFirst).toList()) {
      (seen.add(List.of(type.labels(), type.taints())) ? kept : others).add(type);
    }
    kept.addAll(others);
    types = kept.stream().limit(MAX_TYPES).sorted(largestFirst).toList();
    complete = types.size() == offered.size();
  }

  /**
   * Returns the kinds of server in a fleet, each named after the first of its kind. Labels by which
   * no job chooses its server, such as a rack, do not make a kind.
   */
  static List<ServerType> typesIn(Problem problem) {
    Set<Map.Entry<String, String>> chosenBy = new HashSet<>();
    for (Job job : problem.jobs()) {
      chosenBy.addAll(job.requires().entrySet());
      for (Map<String, List<String>> choices : List.of(job.requiresAny(), job.forbids())) {
        choices.forEach(
            (label, values) -> values.forEach(value -> chosenBy.add(Map.entry(label, value))));
      }
    }
    Map<ServerType, ServerType> kinds = new LinkedHashMap<>();
    for (Server server : problem.servers()) {
      Map<String, String> labels = new TreeMap<>(server.labels());
      labels.entrySet().retainAll(chosenBy);
      Server plain = server.withLabels(labels);
      if (server.capacity().size() > 0) {
        kinds.putIfAbsent(ServerType.of("", plain), ServerType.of("like-" + server.id(), plain));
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
          (double) EmptyServerFit.usable(type).thousandths(largest.name(i))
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

  private boolean outdoes(ServerType type, ServerType other) {
    return EmptyServerFit.within(EmptyServerFit.usable(other), EmptyServerFit.usable(type))
        && EmptyServerFit.within(other.toServer("").size(), type.toServer("").size())
        && other.taints().containsAll(type.taints())
        && (labelsMayHinder
            ? type.labels().equals(other.labels())
            : EmptyServerFit.has(type.labels(), other.labels()));
  }
}
