package dev.minmove.fleet.inventory;

import dev.minmove.fleet.event.Thresholds;
import dev.minmove.fleet.state.FleetClock;
import dev.minmove.fleet.state.FleetContext;
import dev.minmove.fleet.state.Slots;
import dev.minmove.fleet.state.StateKey.Kind;
import dev.minmove.solver.Server;
import dev.minmove.solver.ServerState;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;

/**
 * Knows what needs repair, by judging only the servers that an event touched. A server is hot when
 * it is above {@code triggerAt}, and its load is due once it has been hot for {@code holdFor}.
 */
public final class Health {
  private final FleetContext context;
  private final Slots<ServerEntry> servers;
  private final Slots<JobEntry> jobs;
  private final Groups groups;

  private final Set<ServerEntry> touched = new LinkedHashSet<>();
  private final Set<ServerEntry> cooled = new LinkedHashSet<>();
  private final NavigableSet<ServerEntry> held =
      new TreeSet<>(
          Comparator.<ServerEntry>comparingLong(server -> server.hotSince)
              .thenComparingInt(server -> server.slot));

  // As things are.
  private final SlotSet overloaded = new SlotSet();
  private final SlotSet toEmpty = new SlotSet();
  private final SlotSet troubled = new SlotSet();
  private final SlotSet unplaced = new SlotSet();
  private final SlotSet stopped = new SlotSet();

  // As they will be after the planned moves.
  private final SlotSet loadDue = new SlotSet();
  private final SlotSet broken = new SlotSet();
  private final SlotSet needy = new SlotSet();
  private final SlotSet homeless = new SlotSet();
  private final SlotSet stranding = new SlotSet();

  private boolean worsened;

  Health(FleetContext context, Slots<ServerEntry> servers, Slots<JobEntry> jobs, Groups groups) {
    this.groups = groups;
    this.context = context;
    this.servers = servers;
    this.jobs = jobs;
  }

  void touch(ServerEntry server) {
    touched.add(server);
  }

  /** Has every server judged again, as a new policy requires. */
  public void touchAll() {
    servers.forEach(touched::add);
  }

  void forget(ServerEntry server) {
    server.known = false;
    judge(server);
    touched.remove(server);
    cooled.remove(server);
  }

  void update(JobEntry job, boolean present) {
    boolean counts = present && job.hasLoad();
    unplaced.set(job.slot, counts && job.server == null);
    stopped.set(job.slot, present && job.stopped);
    worsened |= homeless.set(job.slot, counts && job.destination == null);
  }

  /** Judges the servers that were touched, handing each to a listener, and those now due. */
  public void judge(Consumer<ServerEntry> listener) {
    if (!touched.isEmpty()) {
      // Clearing the set would cost as much as the largest scrape ever did.
      for (var each = touched.iterator(); each.hasNext(); ) {
        ServerEntry server = each.next();
        each.remove();
        judge(server);
        listener.accept(server);
      }
    }
    while (nextDue() <= context.now()) {
      judge(held.first());
    }
  }

  private void judge(ServerEntry entry) {
    Server server = entry.server;
    boolean known = entry.known;
    boolean sized = known && !lacksCapacity(entry);
    Thresholds trigger = context.policy().triggerAt();
    boolean hotNow = sized && entry.now.isAbove(trigger);
    boolean hotAfter = sized && entry.after.isAbove(trigger);
    held.remove(entry);
    if (entry.hotSince == FleetClock.NONE) {
      if (hotNow || hotAfter) {
        setHotSince(entry, context.now());
      }
    } else if (hotNow || hotAfter) {
      cooled.remove(entry);
    } else {
      cooled.add(entry);
    }
    boolean due =
        hotAfter && (dueAt(entry) <= context.now() || entry.after.load().exceedsEveryCapacity());
    if (hotAfter && !due) {
      held.add(entry);
    }
    boolean illegal =
        (due && entry.after.isOverloaded()) || (known && entry.after.brokenRule() != null);
    overloaded.set(entry.slot, sized && entry.now.isOverloaded());
    stranding.set(
        entry.slot, known && entry.after.jobs() > 0 && server.state() == ServerState.DOWN);
    toEmpty.set(entry.slot, known && entry.now.jobs() > 0 && !server.state().keepsJobs());
    troubled.set(entry.slot, hotNow || (known && entry.now.brokenRule() != null));
    loadDue.set(entry.slot, due);
    worsened |= broken.set(entry.slot, illegal);
    worsened |= needy.set(entry.slot, due || illegal);
  }

  /** Returns whether a server was described without any capacity, which is unknown and not zero. */
  public boolean lacksCapacity(ServerEntry server) {
    return server.known && server.server.capacity().size() == 0 && !context.isEngineOne();
  }

  /**
   * Returns whether a server may start its own stopped jobs again. A cordon only keeps others out.
   */
  public boolean takesRestarts(ServerEntry server) {
    ServerState state = server.server.state();
    return state == ServerState.ACTIVE || (state == ServerState.CORDONED && !context.isEngineOne());
  }

  /** Ends the overloads that are over. A dip in the middle of a batch ends none. */
  public void settle() {
    for (var each = cooled.iterator(); each.hasNext(); ) {
      setHotSince(each.next(), FleetClock.NONE);
      each.remove();
    }
  }

  private void setHotSince(ServerEntry server, long time) {
    server.hotSince = time;
    context.changes().mark(Kind.SERVER, server.slot);
  }

  private long dueAt(ServerEntry server) {
    return server.hotSince + context.policy().holdFor().toMillis();
  }

  /** Returns when the next overload will have lasted for {@code holdFor}. */
  public long nextDue() {
    return held.isEmpty() ? FleetClock.NEVER : dueAt(held.first());
  }

  /**
   * Returns when a server's overload will have lasted for {@code holdFor}, if it waits for that.
   */
  public long heldUntil(ServerEntry server) {
    return held.contains(server) ? dueAt(server) : FleetClock.NEVER;
  }

  /** Returns whether anything has come to need repair since the last call. */
  public boolean takeWorsened() {
    boolean result = worsened;
    worsened = false;
    return result;
  }

  /** Returns how many servers, jobs and groups need a repair that no planned move makes. */
  public int needs() {
    return needy.size() + homeless.size() + groups.needs();
  }

  /** Returns how many of those are jobs without a place, or servers that are down and have jobs. */
  public int urgentNeeds() {
    return stranding.size() + homeless.size();
  }

  /** Returns whether nothing would be wrong even if no planned move were made. */
  public boolean isWellNow() {
    return troubled.size() == 0
        && unplaced.size() == 0
        && stopped.size() == 0
        && groups.isWellNow();
  }

  public boolean isLoadDue(ServerEntry server) {
    return loadDue.contains(server.slot);
  }

  public boolean isOverloaded(ServerEntry server) {
    return overloaded.contains(server.slot);
  }

  /** Returns the servers that will be due or will break a rule. */
  public List<ServerEntry> needyServers() {
    return needy.in(servers);
  }

  /** Returns the jobs that will have a load and no place. */
  public List<JobEntry> homelessJobs() {
    return homeless.in(jobs);
  }

  /** Returns those of them that are stopped on a server. */
  public List<JobEntry> homelessOn(ServerEntry server) {
    return homelessJobs().stream().filter(job -> server.equals(job.server)).toList();
  }

  /** Returns the jobs that count as stopped. */
  public List<JobEntry> stopped() {
    return stopped.in(jobs);
  }

  public int overloadedServers() {
    return overloaded.size();
  }

  public int serversToEmpty() {
    return toEmpty.size();
  }

  public int unplacedJobs() {
    return unplaced.size();
  }

  public int stoppedJobs() {
    return stopped.size();
  }
}
