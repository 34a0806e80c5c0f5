package dev.minmove.fleet.inventory;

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
 * @param quotas without those of soft groups, which never make a server illegal
 */
public record JobRules(Job declared, Conditions conditions, List<Quota> quotas) {
  static final JobRules NONE =
      new JobRules(new Job("", Resources.NONE, null), Conditions.NONE, List.of());

  /** Returns the rules of a job, whatever its id, load and server. */
  static JobRules of(Job job, Rules rules) {
    Job declared = copy(job, "", Resources.NONE, null, job.pinned());
    return declared.equals(NONE.declared)
        ? NONE
        : new JobRules(declared, Rules.lastingConditions(declared), rules.quotas(declared));
  }

  Job toJob(String id, Resources load, @Nullable String server, boolean pinned) {
    return copy(declared, id, load, server, pinned);
  }

  private static Job copy(
      Job job, String id, Resources load, @Nullable String server, boolean pinned) {
    return new Job(
        id,
        load,
        server,
        pinned,
        job.moveCost(),
        job.antiAffinity(),
        job.requires(),
        job.tolerates(),
        job.requiresAny(),
        job.forbids(),
        job.migration(),
        job.priority(),
        job.groups(),
        job.name());
  }

  /**
   * Returns a pinned job that takes this one's room on a server, but asks nothing of it and is in
   * no group.
   */
  public Job placeholder(String id, Resources load, String server) {
    return new Job(id, load, server, true, 1, declared.antiAffinity(), Map.of());
  }

  public boolean pinned() {
    return declared.pinned();
  }

  public int moveCost() {
    return declared.moveCost();
  }

  /** Returns the ids of its groups. */
  public List<String> groups() {
    return declared.groups();
  }
}
