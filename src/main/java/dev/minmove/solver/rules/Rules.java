package dev.minmove.solver.rules;

import dev.minmove.solver.Group;
import dev.minmove.solver.Job;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The list of rules. Everything else knows only the conditions and quotas that they compile to. */
public final class Rules {
  private static final int MOST_NAMES = 5;

  private final Map<String, Group> groups = new HashMap<>();
  private final Resources smallest;

  private Rules(Problem problem) {
    problem.groups().forEach(group -> groups.put(group.id(), group));
    smallest = PhysicalSize.smallest(problem.servers());
  }

  public static Rules of(Problem problem) {
    return new Rules(problem);
  }

  /** Returns whether a job may arrive on an empty server, whatever its state and room. */
  public static boolean mayEnter(Job job, Server server) {
    return barring(job, server) == null;
  }

  /** Returns the first condition that keeps a job from arriving on a server, if any. */
  public static @Nullable Condition barring(Job job, Server server) {
    Condition size = new PhysicalSize(job.load());
    Condition other = conditions(job, null).barring(server);
    return other != null || size.metBy(server) ? other : size;
  }

  /** Returns whether a load is too large to enter an overcommitted server. */
  public static boolean isOversized(Resources load, Server server) {
    return !new PhysicalSize(load).metBy(server);
  }

  /** Returns a job's conditions but for its size, which changes with every reading. */
  public static Conditions lastingConditions(Job job) {
    return conditions(job, null);
  }

  public Conditions conditions(Job job) {
    return conditions(job, PhysicalSize.of(job, smallest));
  }

  private static Conditions conditions(Job job, @Nullable Condition size) {
    List<Condition> toStay = with(List.of(), RequiredLabels.of(job));
    toStay = with(toStay, LabelChoices.of(job));
    toStay = with(toStay, ForbiddenLabels.of(job));
    Condition taints = Tolerations.of(job);
    return toStay.isEmpty() && size == null && taints == null
        ? Conditions.NONE
        : new Conditions(toStay, with(List.of(taints == null ? Tolerations.NONE : taints), size));
  }

  /** Most jobs have no rule, and then nothing is allocated. */
  private static List<Condition> with(List<Condition> conditions, @Nullable Condition more) {
    if (more == null) {
      return conditions;
    }
    List<Condition> all = new ArrayList<>(conditions);
    all.add(more);
    return List.copyOf(all);
  }

  /** Returns a job's quotas but for those of its groups. */
  public static List<Quota> ownQuotas(Job job) {
    Quota apart = AntiAffinity.of(job);
    return apart == null ? List.of() : List.of(apart);
  }

  public List<Quota> quotas(Job job) {
    if (job.groups().isEmpty()) {
      return ownQuotas(job);
    }
    List<Quota> quotas = new ArrayList<>(ownQuotas(job));
    groups(job).forEach(group -> quotas.addAll(GroupLimit.of(group)));
    return List.copyOf(quotas);
  }

  /** Returns those of a job's groups that are known. */
  public List<Group> groups(Job job) {
    return job.groups().stream().map(groups::get).filter(Objects::nonNull).toList();
  }

  /** Returns a few names, and how many more there are. */
  public static String some(List<String> names, String separator) {
    return names.size() <= MOST_NAMES
        ? String.join(separator, names)
        : String.join(separator, names.subList(0, MOST_NAMES))
            + " and "
            + (names.size() - MOST_NAMES)
            + " more";
  }
}
