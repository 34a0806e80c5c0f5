package dev.minmove.fleet.inventory;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.state.FleetClock;
import dev.minmove.fleet.state.StateRecord.StoredServer;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;

/** A server, with what is on it now and what will be once the planned moves are made. */
public final class ServerEntry extends ObservedEntry {
  final int slot;
  final ServerOccupancy now = new ServerOccupancy();
  final ServerOccupancy after = new ServerOccupancy();
  Server server;

  /** What its jobs may add up to. */
  Resources usable = Resources.NONE;

  /** False while only jobs have named the server. */
  boolean known;

  /** Since when it has been above {@code triggerAt}, now or after the plan. */
  long hotSince = FleetClock.NONE;

  /** Whether a notice has yet to say that it has no capacity. */
  boolean untold;

  ServerEntry(int slot, String id) {
    this.slot = slot;
    server = new Server(id, Resources.NONE);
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

  /** Returns the jobs that are on it. Callers change only a copy. */
  public ServerOccupancy now() {
    return now;
  }

  /** Returns the jobs that will be on it. Callers change only a copy. */
  public ServerOccupancy after() {
    return after;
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
