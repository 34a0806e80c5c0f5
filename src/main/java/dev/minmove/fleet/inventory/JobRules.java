package dev.minmove.fleet.inventory;

import static java.util.Objects.requireNonNullElse;

import dev.minmove.fleet.event.Change;
import dev.minmove.solver.Job;
import dev.minmove.solver.Resources;
import dev.minmove.solver.rules.Conditions;
import dev.minmove.solver.rules.Quota;
import dev.minmove.solver.rules.Rules;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Where a job may run and what moving it costs. Most jobs share {@link #NONE}.
 *
 * @param declared a job with these rules, and no id, load or server
 */
public record JobRules(Job declared, Conditions conditions, List<Quota> quotas) {
  static final JobRules NONE =
      new JobRules(new Job("", Resources.NONE, null), Conditions.NONE, List.of());

  static JobRules of(
      boolean pinned, int moveCost, @Nullable String antiAffinity, Map<String, String> requires) {
    String group = antiAffinity == null || antiAffinity.isEmpty() ? null : antiAffinity;
    Job job = new Job("", Resources.NONE, null, pinned, moveCost, group, requires);
    return job.equals(NONE.declared)
        ? NONE
        : new JobRules(
            job, Rules.lastingConditions(job), new Rules(id -> null, List.of()).quotas(job));
  }

  JobRules updatedBy(Change.JobSet set) {
    return of(
        requireNonNullElse(set.pinned(), pinned()),
        requireNonNullElse(set.moveCost(), moveCost()),
        set.antiAffinity() == null ? antiAffinity() : set.antiAffinity(),
        requireNonNullElse(set.requires(), requires()));
  }

  public boolean pinned() {
    return declared.pinned();
  }

  public int moveCost() {
    return declared.moveCost();
  }

  public @Nullable String antiAffinity() {
    return declared.antiAffinity();
  }

  public Map<String, String> requires() {
    return declared.requires();
  }
}
