package dev.minmove.fleet.inventory;

import dev.minmove.fleet.state.Slots;
import dev.minmove.solver.Resources;
import dev.minmove.solver.ServerState;
import dev.minmove.solver.model.CountTable;
import dev.minmove.solver.model.NumberedFleet;
import dev.minmove.solver.model.Seat;
import dev.minmove.solver.rules.Quota;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An inventory as the numbers that a ledger counts by. Jobs and servers have those of their slots;
 * resources, quotas and domains have one for as long as they are in use.
 */
final class InventoryNumbers implements NumberedFleet {
  private static final int[] NO_JOBS = {};

  private final Slots<ServerEntry> servers;
  private final Slots<JobEntry> jobs;
  private final Slots<String> resources;
  private final Numbering<Quota> quotas = new Numbering<>();
  private final Numbering<String> domains = new Numbering<>();

  /** By label, the domains that a server has been asked for since it last changed. */
  private final Map<ServerEntry, Map<String, Integer>> domainsOf = new HashMap<>();

  InventoryNumbers(Slots<ServerEntry> servers, Slots<JobEntry> jobs, ResourceNames names) {
    this.servers = servers;
    this.jobs = jobs;
    resources = names.numbers().values();
  }

  /** Returns a seat in a quota, whose counter stays its own until the seat is released. */
  Seat seat(Quota quota) {
    return new Seat(quotas.acquire(quota), 1, quota.most());
  }

  void release(Seat seat) {
    quotas.release(seat.counter());
  }

  /** Forgets the domains of a server that is about to change. Its jobs must be counted out. */
  void forgetDomains(ServerEntry server) {
    domainsOf.getOrDefault(server, Map.of()).values().forEach(domains::release);
    domainsOf.remove(server);
  }

  /** Returns a resource's name, or null for a number that is not in use. */
  @Nullable String resourceName(int resource) {
    return resources.find(resource);
  }

  @Override
  public int servers() {
    return servers.limit();
  }

  @Override
  public int resources() {
    return resources.limit();
  }

  @Override
  public long load(int job, int resource) {
    return amount(jobs.get(job).load, resource);
  }

  @Override
  public long capacity(int server, int resource) {
    return amount(servers.get(server).usable, resource);
  }

  private long amount(Resources amounts, int resource) {
    String name = resourceName(resource);
    return name == null ? 0 : amounts.thousandths(name);
  }

  @Override
  public int home(int job) {
    return ServerEntry.slotOf(jobs.get(job).server);
  }

  /** The ledgers are as old as the inventory, and are told of every job. */
  @Override
  public int[] residents(int server) {
    return NO_JOBS;
  }

  @Override
  public boolean keeps(int server) {
    return servers.get(server).server.state().keepsJobs();
  }

  @Override
  public boolean isDown(int server) {
    return servers.get(server).server.state() == ServerState.DOWN;
  }

  @Override
  public boolean suits(int job, int server) {
    return jobs.get(job).rules.conditions().mayStay(servers.get(server).server);
  }

  @Override
  public Seat[] seats(int job) {
    return jobs.get(job).rules.seats;
  }

  @Override
  public Seat[] spreadSeats(int job) {
    return jobs.get(job).rules.spreadSeats;
  }

  @Override
  public Seat[] movingSeats(int job) {
    return jobs.get(job).rules.movingSeats;
  }

  /** An unknown server is in no plan, and so in no domain. */
  @Override
  public long cell(int counter, int server) {
    ServerEntry entry = servers.find(server);
    if (entry == null || !entry.known) {
      return -1;
    }
    Quota quota = quotas.values().get(counter);
    return CountTable.key(
        counter,
        quota.isPerServer()
            ? server
            : domainsOf
                .computeIfAbsent(entry, unused -> new HashMap<>())
                .computeIfAbsent(
                    quota.label(), unused -> domains.acquire(quota.domain(entry.server))));
  }
}
