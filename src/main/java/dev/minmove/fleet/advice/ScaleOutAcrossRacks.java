package dev.minmove.fleet.advice;

import static java.util.Objects.requireNonNull;

import dev.minmove.fleet.event.ServerType;
import dev.minmove.fleet.output.ScaleOut;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Repair;
import dev.minmove.solver.Server;
import dev.minmove.solver.ServerState;
import dev.minmove.solver.groups.LossTrials;
import dev.minmove.solver.rules.RequiredLabels;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Completes advice where it matters what fails together: adds the servers without which a loss
 * would not be survived, and finds an existing rack for the new servers. Until then each counts as
 * a rack of its own, which is the easiest case.
 */
final class ScaleOutAcrossRacks {
  private static final int MOST_LOSSES = 8;
  private static final int MOST_RACKS = 3;

  /** The fleet with servers added, as its repair leaves it. */
  private record Grown(Problem fleet, Repair repair, List<String> riskyLosses) {
    boolean repaired() {
      return repair.status().repairsEverything();
    }
  }

  private final Problem problem;
  private final List<ServerType> offered;
  private final @Nullable String survive;
  private final AdviceWorkBudget allowance;

  ScaleOutAcrossRacks(
      Problem problem,
      List<ServerType> offered,
      @Nullable String survive,
      AdviceWorkBudget allowance) {
    this.problem = problem;
    this.offered = offered;
    this.survive = survive;
    this.allowance = allowance;
  }

  ScaleOut refine(ScaleOut toRepair) {
    ScaleOut advice =
        toRepair.verified() && survive != null ? toSurvive(toRepair, survive) : toRepair;
    return advice.verified() && !advice.add().isEmpty() ? inExistingRack(advice) : advice;
  }

  private Grown grow(List<ScaleOut.Addition> additions) {
    allowance.nextQuestion();
    Problem grown = ScaleOutTrial.grow(problem, additions);
    Repair repair = allowance.solve(grown);
    Problem after = grown.after(repair.moves());
    boolean tested = survive != null && repair.status().repairsEverything();
    return new Grown(
        after, repair, tested ? allowance.riskyLosses(after, requireNonNull(survive)) : List.of());
  }

  private ScaleOut toSurvive(ScaleOut toRepair, String label) {
    List<ScaleOut.Addition> additions = toRepair.add();
    List<ScaleOut.Addition> spares = List.of();
    Grown grown = grow(additions);
    Set<String> tried = new HashSet<>();
    for (int round = 0; round < MOST_LOSSES && allowance.remains(); round++) {
      Optional<String> loss =
          grown.riskyLosses().stream().filter(domain -> !tried.contains(domain)).findFirst();
      if (loss.isEmpty()) {
        break;
      }
      tried.add(loss.get());
      Problem reduced =
          grown
              .fleet()
              .withServers(
                  grown.fleet().servers().stream()
                      .map(
                          server ->
                              LossTrials.domain(server, label).equals(loss.get())
                                  ? server.withState(ServerState.DOWN)
                                  : server)
                      .toList());
      allowance.nextQuestion();
      List<ScaleOut.Addition> more =
          new ScaleOutSearch(reduced, typesOutside(label, loss.get()), allowance).advise().add();
      Grown larger = more.isEmpty() ? grown : grow(merged(additions, more));
      if (larger.repaired()) {
        additions = merged(additions, more);
        spares = merged(spares, more);
        grown = larger;
      }
    }
    String summary =
        toRepair.summary()
            + (spares.isEmpty()
                ? ""
                : " To survive the loss of any "
                    + label
                    + ", add "
                    + ScaleOutReport.describe(spares)
                    + (toRepair.add().isEmpty() ? "." : " as well."))
            + (grown.riskyLosses().isEmpty()
                ? ""
                : " No servers were found with which it survives the loss of "
                    + SummaryPhrases.list(grown.riskyLosses(), ", ")
                    + ".");
    return new ScaleOut(
        toRepair.shortages(),
        additions,
        true,
        grown.repaired() ? grown.repair().cost() : toRepair.cost(),
        summary,
        toRepair.proved());
  }

  private List<ServerType> typesOutside(String label, String lost) {
    return offered.stream().filter(type -> !lost.equals(type.labels().get(label))).toList();
  }

  private static List<ScaleOut.Addition> merged(
      List<ScaleOut.Addition> some, List<ScaleOut.Addition> more) {
    Map<ServerType, Integer> counts = new LinkedHashMap<>();
    Stream.concat(some.stream(), more.stream())
        .forEach(addition -> counts.merge(addition.type(), addition.count(), Integer::sum));
    return counts.entrySet().stream()
        .map(count -> new ScaleOut.Addition(count.getKey(), count.getValue()))
        .toList();
  }

  private ScaleOut inExistingRack(ScaleOut advice) {
    Set<String> labels = new TreeSet<>();
    problem.groups().forEach(group -> labels.addAll(group.maxPer().keySet()));
    if (survive != null) {
      labels.add(survive);
    }
    labels.removeIf(
        label ->
            label.equals(Server.ID_LABEL)
                || advice.add().stream()
                    .allMatch(addition -> addition.type().labels().containsKey(label)));
    if (labels.isEmpty()) {
      return advice;
    }
    int risks = survive == null ? 0 : grow(advice.add()).riskyLosses().size();
    for (Map<String, String> rack : emptiestRacks(labels)) {
      List<ScaleOut.Addition> placed =
          advice.add().stream().map(addition -> labelled(addition, rack)).toList();
      Grown grown = grow(placed);
      if (grown.repaired() && grown.riskyLosses().size() <= risks) {
        return new ScaleOut(
            advice.shortages(),
            placed,
            true,
            grown.repair().cost(),
            advice.summary()
                + " This was checked with the new servers at "
                + RequiredLabels.describe(rack)
                + ".",
            advice.proved());
      }
    }
    return new ScaleOut(
        advice.shortages(),
        advice.add(),
        true,
        advice.cost(),
        advice.summary()
            + " This takes each new server to be in a new "
            + String.join(" and ", labels)
            + ".",
        advice.proved());
  }

  private List<Map<String, String>> emptiestRacks(Set<String> labels) {
    Map<Map<String, String>, Integer> servers = new LinkedHashMap<>();
    for (Server server : problem.servers()) {
      Map<String, String> rack = new TreeMap<>(server.labels());
      rack.keySet().retainAll(labels);
      if (!rack.isEmpty() && server.state() == ServerState.ACTIVE) {
        servers.merge(rack, 1, Integer::sum);
      }
    }
    return servers.entrySet().stream()
        .sorted(Map.Entry.comparingByValue())
        .limit(MOST_RACKS)
        .map(Map.Entry::getKey)
        .toList();
  }

  private static ScaleOut.Addition labelled(ScaleOut.Addition addition, Map<String, String> rack) {
    Map<String, String> labels = new TreeMap<>(rack);
    labels.putAll(addition.type().labels());
    return new ScaleOut.Addition(
        ServerType.of(addition.type().name(), addition.type().toServer("").withLabels(labels)),
        addition.count());
  }
}
