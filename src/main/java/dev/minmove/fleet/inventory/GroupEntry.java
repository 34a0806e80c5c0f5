package dev.minmove.fleet.inventory;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.state.StateRecord.StoredGroup;
import dev.minmove.solver.Group;
import dev.minmove.solver.groups.Breaches;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A group, with where its members are now and where they will be once the planned moves are made.
 */
public final class GroupEntry extends ObservedEntry {
  final int slot;
  final NavigableSet<JobEntry> members = new TreeSet<>(Comparator.comparingInt(JobEntry::slot));
  Group group;
  GroupTally now;
  GroupTally after;

  /** False while only jobs have named the group. It then has no rules. */
  boolean known;

  /** Whether it is soft, and the latest search left it broken. */
  boolean yields;

  /** Whether a notice has said so since it was last whole. */
  boolean told;

  GroupEntry(int slot, String id) {
    this.slot = slot;
    group = new Group(id);
    now = new GroupTally(group);
    after = new GroupTally(group);
  }

  @Override
  public String id() {
    return group.id();
  }

  public Group group() {
    return group;
  }

  public boolean isKnown() {
    return known;
  }

  /** Returns its jobs in order. The set is live. */
  public Set<JobEntry> members() {
    return Collections.unmodifiableSet(members);
  }

  /** Returns the counts with the jobs where they are now. */
  public GroupTally now() {
    return now;
  }

  /** Returns how its rules are broken with each member in a given place. */
  public List<Breaches.Breach> breaches(Function<JobEntry, @Nullable ServerEntry> place) {
    List<Breaches.Member> placed = new ArrayList<>();
    for (JobEntry job : members) {
      ServerEntry server = place.apply(job);
      if (server != null && server.known) {
        placed.add(new Breaches.Member(job.slot, job.id, server.server));
      }
    }
    return Breaches.of(group, placed);
  }

  StoredGroup save() {
    return new StoredGroup(
        slot, id(), known ? Change.GroupSet.of(group) : null, times.save(), yields, told);
  }
}
