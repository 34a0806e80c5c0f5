package dev.minmove.fleet.inventory;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.state.StateRecord.StoredGroup;
import dev.minmove.solver.Group;
import dev.minmove.solver.Server;
import dev.minmove.solver.groups.Breaches;
import dev.minmove.solver.model.Ledger;
import dev.minmove.solver.model.Seat;
import dev.minmove.solver.rules.GroupLimit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A group, with its members and the seats by which a ledger counts them. */
public final class GroupEntry extends ObservedEntry {
  final int slot;
  final NavigableSet<JobEntry> members = new TreeSet<>(Comparator.comparingInt(JobEntry::slot));
  Group group;

  /** A seat in each of its limits. */
  private final Map<GroupLimit, Seat> limits = new LinkedHashMap<>();

  /** For a group that is together, a seat in a quota without limit, which counts its servers. */
  private @Nullable Seat hosts;

  /** False while only jobs have named the group. It then has no rules. */
  boolean known;

  /** Whether it is soft, and the latest search left it broken. */
  boolean yields;

  /** Whether a notice has said so since it was last whole. */
  boolean told;

  GroupEntry(int slot, String id) {
    this.slot = slot;
    group = new Group(id);
  }

  /** Takes other rules. Its members must be counted out, and then be given their seats anew. */
  void setRules(Group latest, InventoryNumbers numbers) {
    seatsByDomain().forEach(numbers::release);
    group = latest;
    limits.clear();
    GroupLimit.of(group).forEach(limit -> limits.put(limit, numbers.seat(limit)));
    hosts =
        group.together()
            ? numbers.seat(new GroupLimit(id(), Server.ID_LABEL, Integer.MAX_VALUE))
            : null;
  }

  List<Seat> seatsByDomain() {
    return Stream.concat(limits.values().stream(), Stream.ofNullable(hosts)).toList();
  }

  List<Seat> seatsOnAServer() {
    return limits.keySet().stream()
        .filter(limit -> limit.isPerServer() && !group.soft())
        .map(limits::get)
        .toList();
  }

  /** Returns a seat in its limit on moving, if it has one. */
  public List<Seat> seatsWhileMoving() {
    return Stream.ofNullable(Seat.whileMoving(group, slot)).toList();
  }

  /** Returns its limits, each with the seat that a member takes in it. */
  public Map<GroupLimit, Seat> limits() {
    return Collections.unmodifiableMap(limits);
  }

  boolean isBroken(Ledger ledger) {
    return isBroken(ledger, true);
  }

  /** Returns whether it is broken in a way that no single server is to blame for. */
  boolean isBrokenAcrossServers(Ledger ledger) {
    return isBroken(ledger, false);
  }

  private boolean isBroken(Ledger ledger, boolean onAServerToo) {
    for (Map.Entry<GroupLimit, Seat> limit : limits.entrySet()) {
      if ((onAServerToo || !limit.getKey().isPerServer())
          && ledger.spread().isExceeded(limit.getValue())) {
        return true;
      }
    }
    return hosts != null && ledger.spread().domainsInUse(hosts) > 1;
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
