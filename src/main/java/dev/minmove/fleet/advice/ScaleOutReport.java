package dev.minmove.fleet.advice;

import dev.minmove.fleet.event.ServerType;
import dev.minmove.fleet.inventory.ExactSum;
import dev.minmove.fleet.output.ScaleOut;
import dev.minmove.solver.Unresolved;
import dev.minmove.solver.rules.RequiredLabels;
import dev.minmove.solver.rules.ShownAmounts;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Puts the findings of a scale-out search into a record and a few sentences. */
final class ScaleOutReport {
  private final ServerTypeCatalogue catalogue;
  private final List<String> obstacles;
  private final ExactSum shortage = new ExactSum();
  private String diagnosis = "";

  ScaleOutReport(ServerTypeCatalogue catalogue, UnmendableJobs found, List<CapacityNeed> needs) {
    this.catalogue = catalogue;
    obstacles = new ArrayList<>(found.reasons());
    // Needs of one resource overlap, so only the largest is certain.
    Map<String, BigInteger> largest = new TreeMap<>();
    for (CapacityNeed need : needs) {
      if (need.kind() == CapacityNeed.NeedBasis.RESOURCE) {
        largest.merge(need.name(), need.amount(), BigInteger::max);
      }
    }
    largest.forEach(shortage::add);
    shortage.add(found.shortfall());
    if (!needs.isEmpty()) {
      diagnosis =
          "Short of "
              + SummaryPhrases.list(needs.stream().map(CapacityNeed::describe).toList(), "; ")
              + ". ";
    }
  }

  /** The totals are enough, yet this much found no place. */
  void scattered(ExactSum excess) {
    shortage.add(excess);
    diagnosis =
        excess.hasExcess()
            ? "There is room in total, but no place was found for " + excess + ". "
            : "There is room in total, but not where the placement rules need it. ";
  }

  ScaleOut checked(ScaleOutTrial trial, boolean provedFewest) {
    boolean verified = obstacles.isEmpty();
    long cost = trial.repair().cost();
    String moves = SummaryPhrases.count(trial.repair().moves().size(), "move");
    if (trial.used().total() == 0) {
      String summary = "No server is needed: the fleet is repaired in " + moves + ".";
      return verified
          ? new ScaleOut(List.of(), List.of(), true, cost, summary)
          : advice(trial.used(), false, 0, "");
    }
    String outcome = (verified ? "the fleet" : "all else") + " is then repaired in " + moves;
    return advice(
        trial.used(),
        verified,
        verified ? cost : 0,
        outcome + (provedFewest ? ", and no fewer servers will do" : ""));
  }

  ScaleOut unchecked(ServerMix mix) {
    return advice(mix, false, 0, "the time limit came before this was checked");
  }

  /** Nothing that was tried repairs the fleet; the servers that were of some use are advised. */
  ScaleOut partial(ScaleOutTrial trial) {
    trial.repair().unresolved().stream().map(Unresolved::reason).forEach(obstacles::add);
    return advice(trial.used(), false, 0, "that repairs only a part");
  }

  private ScaleOut advice(ServerMix mix, boolean verified, long cost, String outcome) {
    List<ScaleOut.Addition> additions = mix.additions(catalogue);
    List<String> sentences = new ArrayList<>();
    if (!additions.isEmpty()) {

      sentences.add("Add " + describe(additions) + ": " + outcome + ".");
    }
    if (!obstacles.isEmpty()) {
      sentences.add(
          "No added server helps with this: " + SummaryPhrases.list(obstacles, "; ") + ".");
    }
    if (sentences.isEmpty()) {
      sentences.add("No server that would help was found.");
    }
    List<ScaleOut.Shortage> shortages = new ArrayList<>();
    shortage
        .amounts()
        .forEach(
            (name, amount) -> shortages.add(new ScaleOut.Shortage(name, ExactSum.units(amount))));
    return new ScaleOut(
        shortages, additions, verified, cost, diagnosis + String.join(" ", sentences));
  }

  static String describe(List<ScaleOut.Addition> additions) {
    return SummaryPhrases.list(additions.stream().map(ScaleOutReport::describeOne).toList(), ", ");
  }

  private static String describeOne(ScaleOut.Addition addition) {
    ServerType type = addition.type();
    String labels = type.labels().isEmpty() ? "" : ", " + RequiredLabels.describe(type.labels());
    return SummaryPhrases.count(addition.count(), "server")
        + " of type "
        + type.name()
        + " ("
        + ShownAmounts.of(type.capacity())
        + labels
        + ")";
  }
}
