package dev.minmove.audit;

import static dev.minmove.format.Text.count;

import dev.minmove.audit.history.Difference;
import dev.minmove.audit.history.LeftOut;
import dev.minmove.audit.history.Position;
import dev.minmove.format.Text;
import dev.minmove.format.table.Table;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.ToLongFunction;

/**
 * What an audit found.
 *
 * @param fleets in order of id
 * @param differences the first of each fleet, in the order in which they were met
 * @param deletedBefore the first offset of each partition whose start Kafka had deleted
 * @param leftOut events that had not reached the record, and were not checked
 * @param refused journal entries that the daemon did not apply, as it held too many fleets
 * @param unreadable records that could not be decoded
 */
public record AuditResult(
    List<FleetResult> fleets,
    List<Difference> differences,
    List<Position> deletedBefore,
    LeftOut leftOut,
    long refused,
    long unreadable) {

  /** Whether every fleet could be checked, and everything that was checked passed. */
  public boolean agrees() {
    return differences.isEmpty();
  }

  /** Returns this result with one more difference, which belongs to no fleet. */
  public AuditResult withDifference(String message) {
    List<Difference> more = new ArrayList<>(differences);
    more.add(new Difference(null, message));
    return new AuditResult(fleets, more, deletedBefore, leftOut, refused, unreadable);
  }

  /** How many journal entries passed. */
  public long entries() {
    return total(FleetResult::entries);
  }

  /** How many plans and proposals passed. */
  public long plans() {
    return total(FleetResult::plans);
  }

  /** How many journal entries no daemon had decided yet. */
  public long undecided() {
    return leftOut.undecided();
  }

  /** One line: the first difference, or what was found to agree. */
  public String verdict() {
    if (!agrees()) {
      Difference first = ranked().get(0);
      return (first.uncheckable()
              ? "The record cannot be checked in full: "
              : "The record differs. First difference: ")
          + first.message();
    }
    boolean waits = leftOut.unjournaled() > 0;
    return "The record agrees%s: %s and %s follow from %s of %s. Plans: %s recomputed, %s verified.%s"
        .formatted(
            waits ? " only as far as it goes" : "",
            count(plans(), "plan"),
            count(total(FleetResult::notices), "notice"),
            count(entries(), "event"),
            count(fleets.size(), "fleet"),
            total(fleet -> fleet.plans(Check.RECOMPUTED)),
            total(fleet -> fleet.plans(Check.VERIFIED)),
            waits ? " " + leftOut.waiting().orElseThrow() : "");
  }

  /** Further differences, and whatever the verdict does not cover; a sentence each. */
  public List<String> remarks() {
    List<String> remarks = new ArrayList<>();
    ranked().stream().skip(1).forEach(other -> remarks.add("Also: " + other.message()));
    long checkpoints = total(FleetResult::checkpoints);
    if (checkpoints > 0) {
      remarks.add(count(checkpoints, "checkpoint") + " along the way matched the record.");
    }
    fleets.forEach(fleet -> fleet.remarkOnStart().ifPresent(remarks::add));
    for (Position start : deletedBefore) {
      remarks.add(
          "The start of %s partition %s was deleted: it begins at offset %s."
              .formatted(start.topic(), start.partition(), start.offset()));
    }
    if (unreadable > 0) {
      remarks.add(count(unreadable, "record") + " could not be read.");
    }
    if (refused > 0) {
      remarks.add("The daemon refused " + count(refused, "event") + " of fleets beyond its limit.");
    }
    if (undecided() > 0) {
      remarks.add(
          "Not checked: " + count(undecided(), "event") + " that no daemon had decided yet.");
    }
    if (!agrees() || leftOut.unjournaled() <= 0) {
      leftOut.waiting().ifPresent(remarks::add);
    }
    return remarks;
  }

  /** The whole result, for a terminal. */
  @Override
  public String toString() {
    Table totals =
        new Table("FLEET", "EVENTS", "PLANS", "NOTICES", "SEARCHES CUT", "BACKLOG", "RESULT");
    Table checks = new Table("PLANS", "COUNT", "ENGINE", "CHECK");
    for (FleetResult fleet : fleets) {
      totals.row(
          fleet.fleet(),
          fleet.entries(),
          fleet.plans(),
          fleet.notices(),
          fleet.searchesCut(),
          fleet.backlogEntries(),
          fleet.difference() == null ? fleet.outcome() : fleet.outcome().toUpperCase(Locale.ROOT));
      for (FleetResult.Run run : fleet.runs()) {
        checks.row(run.span(), run.plans(), run.engineVersion(), run.check().description());
      }
    }
    StringBuilder text = new StringBuilder();
    text.append(fleets.isEmpty() ? "" : totals + "\n").append(plans() == 0 ? "" : checks + "\n");
    text.append(Text.printable(verdict())).append('\n');
    remarks().forEach(remark -> text.append(Text.printable(remark)).append('\n'));
    return text.toString();
  }

  /** What was found wrong comes before what could not be checked. */
  private List<Difference> ranked() {
    return differences.stream().sorted(Comparator.comparing(Difference::uncheckable)).toList();
  }

  private long total(ToLongFunction<FleetResult> count) {
    return fleets.stream().mapToLong(count).sum();
  }
}
