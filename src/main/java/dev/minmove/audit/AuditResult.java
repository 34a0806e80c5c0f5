package dev.minmove.audit;

import static dev.minmove.format.Text.count;

import dev.minmove.audit.FleetResult.Run;
import dev.minmove.audit.history.Position;
import dev.minmove.format.Text;
import dev.minmove.format.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToLongFunction;

/**
 * What an audit found.
 *
 * @param fleets in order of id
 * @param differences the first of each fleet, in the order in which they were met
 * @param deletedBefore the first offset of each partition whose start Kafka had deleted
 * @param undecided journal entries that no daemon had decided yet, and that were not checked
 * @param refused journal entries that the daemon did not apply, as it held too many fleets
 * @param unreadable records that could not be decoded
 */
public record AuditResult(
    List<FleetResult> fleets,
    List<Difference> differences,
    List<Position> deletedBefore,
    long undecided,
    long refused,
    long unreadable) {

  /** Whether the record is whole, and everything in it passed. */
  public boolean agrees() {
    return differences.isEmpty();
  }

  /** How many journal entries passed. */
  public long entries() {
    return total(FleetResult::entries);
  }

  /** How many plans and proposals passed. */
  public long plans() {
    return total(FleetResult::plans);
  }

  /** One sentence: the first difference, or what was found to agree. */
  public String verdict() {
    if (!agrees()) {
      return "The record differs. First difference: " + differences.get(0).message();
    }
    return "The record agrees: %s and %s follow from %s of %s."
        .formatted(
            count(plans(), "plan"),
            count(total(FleetResult::notices), "notice"),
            count(entries(), "event"),
            count(fleets.size(), "fleet"));
  }

  /** Further differences, and whatever the verdict does not cover; a sentence each. */
  public List<String> remarks() {
    List<String> remarks = new ArrayList<>();
    differences.stream().skip(1).forEach(other -> remarks.add("Also: " + other.message()));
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
    if (undecided > 0) {
      remarks.add("Not checked: " + count(undecided, "event") + " that no daemon had decided yet.");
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
          fleet.difference() == null ? "agrees" : "DIFFERS");
      for (Run run : fleet.runs()) {
        checks.row(run.span(), run.plans(), run.engineVersion(), run.check().description());
      }
    }
    StringBuilder text = new StringBuilder();
    text.append(fleets.isEmpty() ? "" : totals + "\n").append(plans() == 0 ? "" : checks + "\n");
    text.append(Text.printable(verdict())).append('\n');
    remarks().forEach(remark -> text.append(Text.printable(remark)).append('\n'));
    return text.toString();
  }

  private long total(ToLongFunction<FleetResult> count) {
    return fleets.stream().mapToLong(count).sum();
  }
}
