package dev.minmove.audit;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an audit found for one fleet. The counts cover what passed, up to the first difference.
 *
 * @param runs every plan and proposal that passed, in order
 * @param searchesCut how many searches the record says that the wall clock ended
 * @param backlogEntries how many entries the record says were applied without planning
 */
public record FleetResult(
    String fleet,
    long entries,
    long notices,
    List<Run> runs,
    long searchesCut,
    long backlogEntries,
    @Nullable Difference difference) {

  /** Consecutive plans that one engine version made, and that got the same check. */
  public record Run(String first, String last, long plans, String engineVersion, Check check) {
    public String span() {
      return plans == 1 ? first : first + " to " + last;
    }
  }

  public long plans() {
    return runs.stream().mapToLong(Run::plans).sum();
  }

  public long plans(Check check) {
    return runs.stream().filter(run -> run.check() == check).mapToLong(Run::plans).sum();
  }
}
