package dev.minmove.fleet.inventory;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.state.FleetClock;
import dev.minmove.fleet.state.StateRecord.StoredServer;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.Ledger;
import org.jspecify.annotations.Nullable;

/** A server, with what is on it now and what will be once the planned moves are made. */
public final class ServerEntry extends ObservedEntry {
  final int slot;
  final ServerOccupancy now;
  final ServerOccupancy after;
  private final InventoryNumbers numbers;
  Server server;

  /** What its jobs may add up to. */
  Resources usable = Resources.NONE;

  /** False while only jobs have named the server. */
  boolean known;

  /** Since when it has been above {@code triggerAt}, now or after the plan. */
  long hotSince = FleetClock.NONE;

  /** Whether a notice has yet to say that it has no capacity. */
  boolean untold;

  ServerEntry(int slot, String id, Ledgers ledgers) {
    this.slot = slot;
    server = new Server(id, Resources.NONE);
    numbers = ledgers.numbers;
    now = in(ledgers.now());
    after = in(ledgers.after());
  }

  /** Returns a server's number in the ledgers, which is {@link Instance#NOWHERE} for none. */
  public static int slotOf(@Nullable ServerEntry server) {
    return server == null ? Instance.NOWHERE : server.slot;
  }

  public int slot() {
    return slot;
  }

  @Override
  public String id() {
    return server.id();
  }

  public Server server() {
    return server;
  }

  /** Returns its capacity less the reserve, times the overcommit. */
  public Resources usable() {
    return usable;
  }

  public boolean isKnown() {
    return known;
  }

  /** Returns the jobs that are on it. */
  public ServerOccupancy now() {
    return now;
  }

  /** Returns the jobs that will be on it. */
  public ServerOccupancy after() {
    return after;
  }

  /** Returns the jobs that are on it in some ledger of its fleet. */
  public ServerOccupancy in(Ledger ledger) {
    return new ServerOccupancy(ledger, numbers, this);
  }

  StoredServer save() {
    return new StoredServer(
        slot,
        id(),
        known,
        server.capacity(),
        server.state(),
        server.labels(),
        hotSince,
        times.save(),
        sources,
        untold,
        server.equals(new Server(id(), server.capacity(), server.state(), server.labels()))
            ? null
            : Change.ServerSet.of(server));
  }
}
