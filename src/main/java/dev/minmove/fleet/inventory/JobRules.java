package dev.minmove.fleet.inventory;

import dev.minmove.solver.Job;
import dev.minmove.solver.Resources;
import dev.minmove.solver.model.Seat;
import dev.minmove.solver.rules.Conditions;
import dev.minmove.solver.rules.Rules;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Where a job may run and what moving it costs. Most jobs share {@link #NONE}. */
public final class JobRules {
  static final JobRules NONE =
      new JobRules(new Job("", Resources.NONE, null), List.of(), List.of());

  private final Job declared;
  private final Conditions conditions;
  private final List<Seat> ownSeats;

  /** Without those of soft groups, which never make a server illegal. */
  final Seat[] seats;

  /** One for every rule of its groups, soft or hard, by which {@link GroupEntry} judges them. */
  final Seat[] spreadSeats;

  final Seat[] movingSeats;

  private JobRules(Job declared, List<Seat> ownSeats, List<GroupEntry> groups) {
    this.declared = declared;
    this.ownSeats = ownSeats;
    conditions = Rules.lastingConditions(declared);
    seats = join(ownSeats, groups, GroupEntry::seatsOnAServer);
    spreadSeats = join(List.of(), groups, GroupEntry::seatsByDomain);
    movingSeats = join(List.of(), groups, GroupEntry::seatsWhileMoving);
  }

  private static Seat[] join(
      List<Seat> own, List<GroupEntry> groups, Function<GroupEntry, List<Seat>> part) {
    List<Seat> all = new ArrayList<>(own);
    groups.forEach(group -> all.addAll(part.apply(group)));
    return all.toArray(Seat.NONE);
  }

  /** Returns the rules that take the place of these, which are not to be counted with any more. */
  JobRules replacedBy(Job declared, List<GroupEntry> groups, InventoryNumbers numbers) {
    ownSeats.forEach(numbers::release);
    return declared.equals(NONE.declared)
        ? NONE
        : new JobRules(
            declared, Rules.ownQuotas(declared).stream().map(numbers::seat).toList(), groups);
  }

  /** Returns a job with the rules of this one, and no id, load or server. */
  static Job declaredBy(Job job) {
    return copy(job, "", Resources.NONE, null, job.pinned());
  }

  /** Returns a job with these rules, and no id, load or server. */
  public Job declared() {
    return declared;
  }

  Conditions conditions() {
    return conditions;
  }

  /** Returns whether a server's labels have a part in how the job is counted there. */
  boolean dependsOnServer() {
    return !groups().isEmpty() || !conditions.toStay().isEmpty();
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
