package dev.minmove.fleet.inventory;

import static java.util.Objects.requireNonNull;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.state.FleetContext;
import dev.minmove.fleet.state.Slots;
import dev.minmove.fleet.state.StateKey.Kind;
import dev.minmove.fleet.state.StateRecord;
import dev.minmove.fleet.state.StateRecord.StoredGroup;
import dev.minmove.solver.Group;
import dev.minmove.solver.Job;
import dev.minmove.solver.rules.Rules;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A fleet's groups, and which are broken. A change costs time for the jobs that it concerns. */
public final class Groups {
  private final FleetContext context;
  private final Slots<GroupEntry> slots = new Slots<>();
  private final Map<String, GroupEntry> byId = new HashMap<>();
  private final Rules hardRules = new Rules(this::hard, List.of());

  /** The jobs in any group that are on a server or bound for it. */
  private final Map<ServerEntry, Set<JobEntry>> membersAt = new HashMap<>();

  private final Set<GroupEntry> touched = new LinkedHashSet<>();
  private final SlotSet brokenNow = new SlotSet();
  private final SlotSet unwellNow = new SlotSet();
  private final SlotSet needy = new SlotSet();
  private final SlotSet softBroken = new SlotSet();
  private final SlotSet softUntried = new SlotSet();
  private int known;

  Groups(FleetContext context) {
    this.context = context;
  }

  public Slots<GroupEntry> all() {
    return slots;
  }

  public @Nullable GroupEntry find(String id) {
    return byId.get(id);
  }

  /** Returns a job's groups. */
  public List<GroupEntry> of(JobEntry job) {
    List<String> ids = job.rules.groups();
    return ids.isEmpty()
        ? List.of()
        : ids.stream().map(id -> requireNonNull(byId.get(id))).toList();
  }

  /** Returns a group, which has no rules until one is set. */
  public GroupEntry mention(String id) {
    GroupEntry group = byId.get(id);
    return group != null ? group : add(slots.free(), id);
  }

  private GroupEntry add(int slot, String id) {
    GroupEntry group = new GroupEntry(slot, id);
    slots.put(slot, group);
    byId.put(id, group);
    mark(group);
    return group;
  }

  private void mark(GroupEntry group) {
    context.changes().mark(Kind.GROUP, group.slot);
  }

  private @Nullable Group hard(String id) {
    GroupEntry entry = byId.get(id);
    return entry == null || entry.group.soft() ? null : entry.group;
  }

  JobRules rulesOf(Job job) {
    return JobRules.of(job, hardRules);
  }

  /** Gives a group other rules, or none if it is removed. Its members must be counted out. */
  void describe(GroupEntry entry, @Nullable Group group) {
    known += Boolean.compare(group != null, entry.known);
    entry.known = group != null;
    entry.group = group != null ? group : new Group(entry.id());
    entry.now = new GroupTally(entry.group);
    entry.after = new GroupTally(entry.group);
    entry.times = group != null ? entry.times : FactTimes.NONE;
    entry.told = false;
    touched.add(entry);
    mark(entry);
    dropIfUnused(entry);
  }

  /** Changes the groups of a job that is counted out. */
  void reassign(JobEntry job, List<String> before, List<String> ids) {
    ids.forEach(id -> mention(id).members.add(job));
    for (String id : before) {
      if (!ids.contains(id)) {
        mention(id).members.remove(job);
        dropIfUnused(mention(id));
      }
    }
  }

  private void dropIfUnused(GroupEntry entry) {
    if (!entry.known && entry.members.isEmpty()) {
      judge(entry);
      touched.remove(entry);
      slots.remove(entry.slot);
      byId.remove(entry.id());
      mark(entry);
    }
  }

  /** Counts a job in where it is and will be if the sign is 1, and out if it is -1. */
  void count(JobEntry job, int sign) {
    for (GroupEntry group : of(job)) {
      group.now.count(job.server, sign);
      group.after.count(job.destination, sign);
      touched.add(group);
    }
    if (!job.rules.groups().isEmpty()) {
      index(job, job.server, sign);
      index(job, job.destination, sign);
    }
  }

  private void index(JobEntry job, @Nullable ServerEntry server, int sign) {
    if (server != null && sign > 0) {
      membersAt.computeIfAbsent(server, unused -> new HashSet<>()).add(job);
    } else if (server != null) {
      membersAt.computeIfPresent(
          server, (entry, jobs) -> jobs.remove(job) && jobs.isEmpty() ? null : jobs);
    }
  }

  /** Makes a change to a server, which may put its jobs into other racks. */
  void recount(ServerEntry server, Runnable change) {
    List<JobEntry> jobs =
        membersAt.getOrDefault(server, Set.of()).stream()
            .sorted(Comparator.comparingInt(JobEntry::slot))
            .toList();
    jobs.forEach(job -> count(job, -1));
    change.run();
    jobs.forEach(job -> count(job, 1));
  }

  /** Judges the groups that were touched, and returns whether one has come to need repair. */
  public boolean judge(Consumer<GroupEntry> listener) {
    boolean worsened = false;
    // Clearing the set would cost as much as the largest inventory ever did.
    for (var each = touched.iterator(); each.hasNext(); ) {
      GroupEntry group = each.next();
      each.remove();
      worsened |= judge(group);
      listener.accept(group);
    }
    return worsened;
  }

  private boolean judge(GroupEntry entry) {
    boolean soft = entry.group.soft();
    boolean yieldable = soft && entry.after.isBroken();
    setYields(entry, entry.yields && yieldable, entry.told && (yieldable || entry.now.isBroken()));
    brokenNow.set(entry.slot, entry.now.isBroken());
    unwellNow.set(entry.slot, entry.now.isBroken() && !yieldable);
    softBroken.set(entry.slot, yieldable);
    softUntried.set(entry.slot, yieldable && !entry.yields);
    return needy.set(entry.slot, !soft && entry.after.isBrokenAcrossServers());
  }

  private void setYields(GroupEntry entry, boolean yields, boolean told) {
    if (yields != entry.yields || told != entry.told) {
      entry.yields = yields;
      entry.told = told;
      mark(entry);
    }
  }

  /** Returns whether a soft group will be broken that no search has tried to mend. */
  public boolean anySoftUntried() {
    return softUntried.size() > 0;
  }

  /** Returns whether a soft group will be broken. */
  public boolean anySoftBroken() {
    return softBroken.size() > 0;
  }

  /** Returns the soft groups that will be broken. */
  public List<GroupEntry> softBroken() {
    return softBroken.in(slots);
  }

  /** Has all of those count as tried, or as untried. */
  public void setTried(boolean tried) {
    for (GroupEntry group : softBroken()) {
      setYields(group, tried, group.told);
      judge(group);
    }
  }

  /** Returns those that no notice has named yet, which from then on count as named. */
  public List<GroupEntry> takeUntold() {
    List<GroupEntry> untold = softBroken().stream().filter(group -> !group.told).toList();
    untold.forEach(group -> setYields(group, group.yields, true));
    return untold;
  }

  /** Returns the hard groups that will be split, or too many in a rack. */
  public List<GroupEntry> needy() {
    return needy.in(slots);
  }

  int needs() {
    return needy.size();
  }

  /** Returns whether no group would need repair even if no planned move were made. */
  boolean isWellNow() {
    return unwellNow.size() == 0;
  }

  public int known() {
    return known;
  }

  /** Returns how many groups are broken with the jobs where they are now, soft ones included. */
  public int broken() {
    return brokenNow.size();
  }

  public @Nullable StateRecord save(int slot) {
    GroupEntry group = slots.find(slot);
    return group == null ? null : group.save();
  }

  void restore(List<StoredGroup> saved) {
    for (StoredGroup stored : saved) {
      GroupEntry entry = add(stored.slot(), stored.id());
      if (stored.described() instanceof Change.GroupSet set) {
        describe(entry, set.applyTo(entry.group));
      }
      entry.times = FactTimes.restore(stored.times());
      entry.yields = stored.yields();
      entry.told = stored.told();
    }
  }
}
