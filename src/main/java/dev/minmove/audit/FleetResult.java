package dev.minmove.audit;

import dev.minmove.audit.history.Difference;
import dev.minmove.audit.history.FleetStart;
import dev.minmove.format.Text;
import dev.minmove.format.checkpoint.CheckpointHeader;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What an audit found for one fleet. The counts cover what passed, up to the first difference.
 *
 * @param runs every plan and proposal that passed, in order
 * @param searchesCut how many searches the record says that the wall clock ended
 * @param backlogEntries how many entries the record says were applied without planning
 * @param checkpoints how many matched the record, besides one that the audit started from
 */
public record FleetResult(
    String fleet,
    long entries,
    long notices,
    List<Run> runs,
    long searchesCut,
    long backlogEntries,
    long checkpoints,
    Opening opening,
    @Nullable Difference difference) {

  /** Consecutive plans that one engine version made, and that got the same check. */
  public record Run(String first, String last, long plans, String engineVersion, Check check) {
    public String span() {
      return plans == 1 ? first : first + " to " + last;
    }
  }

  /**
   * Where the audit of a fleet started.
   *
   * @param checkpoint null unless it started from one
   * @param entriesBefore how many entries the record holds from before that, which were not checked
   */
  public record Opening(
      FleetStart.Reason reason, @Nullable CheckpointHeader checkpoint, long entriesBefore) {}

  /** Returns the result in a word or two. */
  public String outcome() {
    if (difference != null) {
      return difference.uncheckable() ? "not checkable" : "differs";
    }
    return opening.reason() == FleetStart.Reason.REMOVED ? "removed" : "agrees";
  }

  boolean isEmpty() {
    return entries == 0 && opening.entriesBefore() == 0 && difference == null;
  }

  /** Returns a sentence on what lies before the start, unless that is the fleet's first event. */
  Optional<String> remarkOnStart() {
    CheckpointHeader checkpoint = opening.checkpoint();
    String left =
        opening.entriesBefore() == 0
            ? ""
            : " (" + Text.count(opening.entriesBefore(), "event") + " left of it)";
    if (opening.reason() == FleetStart.Reason.REMOVED) {
      return Optional.of(
          "Fleet %s was removed, and Kafka is deleting its record, which is not checkable%s."
              .formatted(fleet, left));
    } else if (checkpoint == null) {
      return Optional.empty();
    }
    return Optional.of(
        "Fleet %s was audited from its checkpoint of %s, at journal offset %s.%s"
            .formatted(
                fleet,
                checkpoint.time(),
                checkpoint.journalOffset(),
                opening.reason() == FleetStart.Reason.SINCE && left.isEmpty()
                    ? ""
                    : " The stretch before it is not checkable, as its start was deleted"
                        + left
                        + "."));
  }

  public long plans() {
    return runs.stream().mapToLong(Run::plans).sum();
  }

  public long plans(Check check) {
    return runs.stream().filter(run -> run.check() == check).mapToLong(Run::plans).sum();
  }
}
