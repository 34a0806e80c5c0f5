package dev.minmove.solver.rules;

import dev.minmove.solver.Job;
import java.util.List;

/** The list of rules. Everything else knows only the conditions and quotas that they compile to. */
public final class Rules {
  private Rules() {}

  public static Conditions conditions(Job job) {
    Condition labels = RequiredLabels.of(job);
    return labels == null ? Conditions.NONE : new Conditions(List.of(labels));
  }

  public static List<Quota> quotas(Job job) {
    Quota apart = AntiAffinity.of(job);
    return apart == null ? List.of() : List.of(apart);
  }
}
