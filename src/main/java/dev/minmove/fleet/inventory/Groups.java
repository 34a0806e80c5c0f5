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
import java.util.HashMap;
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
  private final Ledgers ledgers;

  private final Set<GroupEntry> touched = new LinkedHashSet<>();
  private final SlotSet brokenNow = new SlotSet();
  private final SlotSet unwellNow = new SlotSet();
  private final SlotSet needy = new SlotSet();
  private final SlotSet softBroken = new SlotSet();
  private final SlotSet softUntried = new SlotSet();
  private int known;

  Groups(FleetContext context, Ledgers ledgers) {
    this.ledgers = ledgers;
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

  /** Gives a group other rules, or none if it is removed. Its members must be counted out. */
  void describe(GroupEntry entry, @Nullable Group group) {
    known += Boolean.compare(group != null, entry.known);
    entry.known = group != null;
    entry.setRules(group != null ? group : new Group(entry.id()), ledgers.numbers);
    entry.times = group != null ? entry.times : FactTimes.NONE;
    entry.told = false;
    touched.add(entry);
    mark(entry);
    dropIfUnused(entry);
  }

  /** Gives a job that is counted out its rules, and with them its groups. */
  void assign(JobEntry job, Job declared) {
    List<GroupEntry> before = of(job);
    List<GroupEntry> latest = declared.groups().stream().map(this::mention).toList();
    job.rules = job.rules.replacedBy(declared, latest, ledgers.numbers);
    latest.forEach(group -> group.members.add(job));
    for (GroupEntry group : before) {
      if (!latest.contains(group)) {
        group.members.remove(job);
        dropIfUnused(group);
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

  /** Has a job's groups judged again. */
  void touch(JobEntry job) {
    touched.addAll(of(job));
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
    boolean yieldable = soft && entry.isBroken(ledgers.after());
    boolean broken = entry.isBroken(ledgers.now());
    setYields(entry, entry.yields && yieldable, entry.told && (yieldable || broken));
    brokenNow.set(entry.slot, broken);
    unwellNow.set(entry.slot, broken && !yieldable);
    softBroken.set(entry.slot, yieldable);
    softUntried.set(entry.slot, yieldable && !entry.yields);
    return needy.set(entry.slot, !soft && entry.isBrokenAcrossServers(ledgers.after()));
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
