package dev.minmove.fleet.inventory;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.state.FleetContext;
import dev.minmove.fleet.state.Slots;
import dev.minmove.fleet.state.StateKey.Kind;
import dev.minmove.fleet.state.StateRecord.Readings;
import dev.minmove.solver.Group;
import dev.minmove.solver.Job;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A fleet's servers and jobs. Every change goes through here, which keeps all the sums true. */
public final class Inventory {

  private final FleetContext context;
  private final Slots<ServerEntry> servers = new Slots<>();
  private final Slots<JobEntry> jobs = new Slots<>();
  private final Map<String, ServerEntry> serversById = new HashMap<>();
  private final Map<String, JobEntry> jobsById = new HashMap<>();
  private final ResourceNames resourceNames = new ResourceNames();
  private final Ledgers ledgers = new Ledgers(servers, jobs, resourceNames);
  private final ExactSum totalLoad = new ExactSum();
  private final ExactSum totalCapacity = new ExactSum();
  private final PagedStore<Readings> readings =
      new PagedStore<>(
          jobs,
          Kind.READINGS,
          Kind.AMENDMENT,
          JobEntry::hasLoad,
          (amendment, index, slots) -> ReadingRecords.pack(amendment, index, slots, jobs));
  private final SlotSet untoldServers = new SlotSet();
  private final LoadKeeper loads;
  private final MissingResources missingResources;
  private final Observations observations;
  private final Removals removals;
  private final Returns returns;
  private final Health health;
  private final Groups groups;
  private final JobWarnings jobWarnings;
  private final InventoryRecords records;
  private int knownServers;

  public Inventory(FleetContext context) {
    this.context = context;
    groups = new Groups(context, ledgers);
    health = new Health(context, servers, jobs, groups);
    jobWarnings = new JobWarnings(context, jobs, readings);
    loads = new LoadKeeper(context, this, readings);
    missingResources = new MissingResources(context, this);
    observations = new Observations(context, this);
    removals = new Removals(context);
    returns = new Returns(context, jobWarnings);
    records = new InventoryRecords(this, readings);
  }

  /** Returns the servers in order, with those that only jobs have named. */
  public Slots<ServerEntry> servers() {
    return servers;
  }

  public int knownServers() {
    return knownServers;
  }

  public Slots<JobEntry> jobs() {
    return jobs;
  }

  public @Nullable ServerEntry server(@Nullable String id) {
    return serversById.get(id);
  }

  public @Nullable JobEntry job(@Nullable String id) {
    return jobsById.get(id);
  }

  public Groups groups() {
    return groups;
  }

  public Ledgers ledgers() {
    return ledgers;
  }

  public Health health() {
    return health;
  }

  public JobWarnings jobWarnings() {
    return jobWarnings;
  }

  public LoadKeeper loads() {
    return loads;
  }

  public MissingResources missingResources() {
    return missingResources;
  }

  public Observations observations() {
    return observations;
  }

  public Removals removals() {
    return removals;
  }

  public Returns returns() {
    return returns;
  }

  public InventoryRecords records() {
    return records;
  }

  public ResourceNames resourceNames() {
    return resourceNames;
  }

  public ExactSum totalLoad() {
    return totalLoad;
  }

  /** Returns the capacity of the servers that may keep jobs. */
  public ExactSum totalCapacity() {
    return totalCapacity;
  }

  /** Returns a server, which stays unknown until {@link #setServer} describes it. */
  public ServerEntry mention(String id) {
    ServerEntry server = serversById.get(id);
    return server != null ? server : addServer(servers.free(), id);
  }

  ServerEntry addServer(int slot, String id) {
    ServerEntry server = new ServerEntry(slot, id, ledgers);
    servers.put(slot, server);
    ledgers.grow();
    serversById.put(id, server);
    context.changes().mark(Kind.SERVER, slot);
    return server;
  }

  /** Creates or updates a server, and returns whether that changed anything. */
  public boolean setServer(Change.ServerSet set) {
    ServerEntry entry = mention(set.server());
    Server old = entry.server;
    Server updated = set.applyTo(old);
    if (entry.known && updated.equals(old)) {
      return false;
    }
    boolean first = !entry.known;
    if (first) {
      jobsOn(entry).forEach(job -> jobWarnings.set(job, JobWarning.UNKNOWN_SERVER, false));
    }
    describe(entry, updated);
    setUntold(entry, health.lacksCapacity(entry) && (first || entry.untold));
    return true;
  }

  void setUntold(ServerEntry server, boolean untold) {
    server.untold = untold;
    untoldServers.set(server.slot, untold);
    context.changes().mark(Kind.SERVER, server.slot);
  }

  /** Returns how many servers without a capacity a notice has yet to name. */
  public int untoldServers() {
    return untoldServers.size();
  }

  /** Returns the first of those, which from then on count as named. */
  public List<String> takeUntoldServers(int limit) {
    List<ServerEntry> taken = untoldServers.in(servers).stream().limit(limit).toList();
    taken.forEach(server -> setUntold(server, false));
    return taken.stream().map(ServerEntry::id).toList();
  }

  void describe(ServerEntry entry, Server server) {
    countServer(entry, -1);
    replace(entry, server, true);
    countServer(entry, 1);
    health.touch(entry);
    context.changes().mark(Kind.SERVER, entry.slot);
  }

  private void replace(ServerEntry entry, Server server, boolean known) {
    ledgers
        .recount(
            entry,
            () -> {
              entry.server = server;
              entry.usable = server.usable();
              entry.known = known;
            })
        .forEach(groups::touch);
  }

  private void countServer(ServerEntry entry, int sign) {
    if (entry.known) {
      knownServers += sign;
      // A resource has its number in the ledgers only while it is in use.
      if (sign < 0) {
        ledgers.countCapacity(entry, -1);
      }
      resourceNames.countCapacity(entry.server.capacity(), sign);
      if (sign > 0) {
        ledgers.countCapacity(entry, 1);
      }
      if (entry.server.state().keepsJobs()) {
        totalCapacity.add(entry.usable, sign);
      }
    }
  }

  /** Removes a server that no job is on or bound for. */
  public void removeServer(ServerEntry entry) {
    if (serversById.remove(entry.id(), entry)) {
      countServer(entry, -1);
      health.forget(entry);
      ledgers.numbers.forgetDomains(entry);
      setUntold(entry, false);
      servers.remove(entry.slot);
      context.changes().mark(Kind.SERVER, entry.slot);
    }
  }

  /** Takes back the description of a server on which jobs are still seen. */
  public void forgetDescription(ServerEntry entry) {
    countServer(entry, -1);
    replace(entry, new Server(entry.id(), Resources.NONE), false);
    entry.times = FactTimes.NONE;
    entry.sources = List.of();
    health.touch(entry);
    setUntold(entry, false);
    jobsOn(entry).forEach(job -> jobWarnings.set(job, JobWarning.UNKNOWN_SERVER, true));
  }

  /** Returns the jobs on a server. Unless there are none, this looks through the fleet. */
  public List<JobEntry> jobsOn(ServerEntry server) {
    List<JobEntry> found = new ArrayList<>();
    for (int slot = 0; found.size() < server.now.jobs(); slot++) {
      JobEntry job = jobs.find(slot);
      if (job != null && server.equals(job.server)) {
        found.add(job);
      }
    }
    return found;
  }

  /** Adds a job that has no place and no load. */
  public JobEntry addJob(String id) {
    JobEntry job = addJob(jobs.free(), id);
    jobWarnings.set(job, JobWarning.NO_LOAD, true);
    return job;
  }

  JobEntry addJob(int slot, String id) {
    JobEntry job = new JobEntry(slot, id);
    jobs.put(slot, job);
    jobsById.put(id, job);
    context.changes().mark(Kind.JOB, slot);
    return job;
  }

  public void removeJob(JobEntry job) {
    place(job, null, null, false);
    groups.assign(job, JobRules.NONE.declared());
    resourceNames.countLoad(job.load, -1);
    totalLoad.add(job.load, -1);
    jobWarnings.forget(job);
    health.update(job, false);
    jobs.remove(job.slot);
    jobsById.remove(job.id);
    context.changes().mark(Kind.JOB, job.slot);
    readings.mark(job);
    observations.store().mark(job);
  }

  /** Updates a job's rules, and returns whether that changed them. */
  public boolean setRules(JobEntry job, Change.JobSet set) {
    Job declared = JobRules.declaredBy(set.applyTo(job.rules.declared()));
    if (declared.equals(job.rules.declared())) {
      return false;
    }
    countJob(job, -1);
    boolean regrouped = !declared.groups().equals(job.rules.groups());
    groups.assign(job, declared);
    countJob(job, 1);
    if (regrouped) {
      jobWarnings.set(job, JobWarning.UNKNOWN_GROUP, isInUnknownGroup(job));
    }
    context.changes().mark(Kind.JOB, job.slot);
    return true;
  }

  private boolean isInUnknownGroup(JobEntry job) {
    return !groups.of(job).stream().allMatch(GroupEntry::isKnown);
  }

  /**
   * Gives a group its rules, or with null removes it, and returns whether that changed anything.
   */
  public boolean setGroup(GroupEntry entry, @Nullable Group group) {
    if (entry.known ? entry.group.equals(group) : group == null) {
      return false;
    }
    List<JobEntry> members = List.copyOf(entry.members);
    members.forEach(job -> countJob(job, -1));
    groups.describe(entry, group);
    for (JobEntry job : members) {
      groups.assign(job, job.rules.declared());
      countJob(job, 1);
      if (!isInUnknownGroup(job)) {
        jobWarnings.set(job, JobWarning.UNKNOWN_GROUP, false);
      }
    }
    return true;
  }

  /** Says where a job is, where it will be, and whether it may have been stopped. */
  public void place(
      JobEntry job,
      @Nullable ServerEntry server,
      @Nullable ServerEntry destination,
      boolean stopped) {
    ServerEntry old = job.server;
    boolean moved = !Objects.equals(old, server);
    if (moved || stopped != job.stopped) {
      context.changes().mark(Kind.JOB, job.slot);
    }
    countJob(job, -1);
    job.server = server;
    job.destination = destination;
    job.stopped = stopped;
    countJob(job, 1);
    health.update(job, true);
    if (moved) {
      jobWarnings.set(job, JobWarning.UNKNOWN_SERVER, server != null && !server.known);
      if (old != null && !old.known && old.now.jobs() == 0) {
        removeServer(old);
      }
    }
  }

  private void countJob(JobEntry job, int sign) {
    ledgers.count(job, sign);
    groups.touch(job);
    if (job.server != null) {
      health.touch(job.server);
    }
    if (job.destination != null) {
      health.touch(job.destination);
    }
  }
}
