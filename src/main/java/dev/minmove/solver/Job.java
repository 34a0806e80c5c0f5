package dev.minmove.solver;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A job and where it runs now. Start from the shortest constructor and go on with {@code with…}:
 * later versions may add components.
 *
 * @param server null for a job that has no place yet; placing it is a move
 * @param pinned whether the job must stay on its server; no effect on a job without one
 * @param moveCost what one move of it costs; positive
 * @param antiAffinity jobs with the same value never share a server
 * @param requires labels that its server must have
 * @param tolerates the taints that do not keep it from entering a server
 * @param requiresAny for each label, the values of which its server must have one
 * @param forbids for each label, the values that its server must not have
 * @param migration null if it may move either way
 * @param priority where not all jobs can have a place, the higher get theirs first
 * @param groups the ids of the groups that it is in
 * @param name shown beside the id; decides nothing
 */
public record Job(
    String id,
    Resources load,
    @Nullable String server,
    boolean pinned,
    int moveCost,
    @Nullable String antiAffinity,
    Map<String, String> requires,
    List<String> tolerates,
    Map<String, List<String>> requiresAny,
    Map<String, List<String>> forbids,
    @Nullable Migration migration,
    int priority,
    List<String> groups,
    @Nullable String name) {
  /** Checks the cost and copies the collections. */
  public Job {
    if (moveCost < 1) {
      throw new IllegalArgumentException(
          "job " + id + " has moveCost " + moveCost + "; it must be at least 1");
    }
    requires = Labels.sortedCopy(requires);
    tolerates = Labels.sortedSet(tolerates);
    requiresAny = Labels.sortedChoices(requiresAny);
    forbids = Labels.sortedChoices(forbids);
    groups = Labels.sortedSet(groups);
  }

  /** A job with no rules but these. */
  public Job(
      String id,
      Resources load,
      @Nullable String server,
      boolean pinned,
      int moveCost,
      @Nullable String antiAffinity,
      Map<String, String> requires) {
    this(
        id,
        load,
        server,
        pinned,
        moveCost,
        antiAffinity,
        requires,
        List.of(),
        Map.of(),
        Map.of(),
        null,
        0,
        List.of(),
        null);
  }

  /** A job that may go anywhere, at a cost of 1. */
  public Job(String id, Resources load, @Nullable String server) {
    this(id, load, server, false, 1, null, Map.of());
  }

  /** Returns this job with another load. */
  public Job withLoad(Resources load) {
    return edited(copy -> copy.load = load);
  }

  /** Returns this job on another server. */
  public Job withServer(@Nullable String server) {
    return edited(copy -> copy.server = server);
  }

  /** Returns this job pinned or free to move. */
  public Job withPinned(boolean pinned) {
    return edited(copy -> copy.pinned = pinned);
  }

  /** Returns this job with another cost for a move. */
  public Job withMoveCost(int moveCost) {
    return edited(copy -> copy.moveCost = moveCost);
  }

  /** Returns this job in another anti-affinity group. */
  public Job withAntiAffinity(@Nullable String antiAffinity) {
    return edited(copy -> copy.antiAffinity = antiAffinity);
  }

  /** Returns this job with other required labels. */
  public Job withRequires(Map<String, String> requires) {
    return edited(copy -> copy.requires = requires);
  }

  /** Returns this job tolerating other taints. */
  public Job withTolerates(List<String> tolerates) {
    return edited(copy -> copy.tolerates = tolerates);
  }

  /** Returns this job with other choices of labels. */
  public Job withRequiresAny(Map<String, List<String>> requiresAny) {
    return edited(copy -> copy.requiresAny = requiresAny);
  }

  /** Returns this job with other forbidden labels. */
  public Job withForbids(Map<String, List<String>> forbids) {
    return edited(copy -> copy.forbids = forbids);
  }

  /** Returns this job with another way of moving. */
  public Job withMigration(@Nullable Migration migration) {
    return edited(copy -> copy.migration = migration);
  }

  /** Returns this job with another priority. */
  public Job withPriority(int priority) {
    return edited(copy -> copy.priority = priority);
  }

  /** Returns this job in other groups. */
  public Job withGroups(List<String> groups) {
    return edited(copy -> copy.groups = groups);
  }

  /** Returns this job with another name. */
  public Job withName(@Nullable String name) {
    return edited(copy -> copy.name = name);
  }

  private Job edited(Consumer<EditedJob> edit) {
    EditedJob copy = new EditedJob();
    edit.accept(copy);
    return new Job(
        id,
        copy.load,
        copy.server,
        copy.pinned,
        copy.moveCost,
        copy.antiAffinity,
        copy.requires,
        copy.tolerates,
        copy.requiresAny,
        copy.forbids,
        copy.migration,
        copy.priority,
        copy.groups,
        copy.name);
  }

  private final class EditedJob {
    Resources load = Job.this.load;
    @Nullable String server = Job.this.server;
    boolean pinned = Job.this.pinned;
    int moveCost = Job.this.moveCost;
    @Nullable String antiAffinity = Job.this.antiAffinity;
    Map<String, String> requires = Job.this.requires;
    List<String> tolerates = Job.this.tolerates;
    Map<String, List<String>> requiresAny = Job.this.requiresAny;
    Map<String, List<String>> forbids = Job.this.forbids;
    @Nullable Migration migration = Job.this.migration;
    int priority = Job.this.priority;
    List<String> groups = Job.this.groups;
    @Nullable String name = Job.this.name;
  }
}
