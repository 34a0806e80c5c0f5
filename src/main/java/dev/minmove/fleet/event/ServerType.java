package dev.minmove.fleet.event;

import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import dev.minmove.solver.ServerState;
import java.util.List;
import java.util.Map;

/** A kind of server that could be added to a fleet. Its fields are those of a {@link Server}. */
public record ServerType(
    String name,
    Resources capacity,
    Map<String, String> labels,
    Resources reserved,
    Resources overcommit,
    List<String> taints) {
  /** A kind with no reserve, overcommit or taint. */
  public ServerType(String name, Resources capacity, Map<String, String> labels) {
    this(name, capacity, labels, Resources.NONE, Resources.NONE, List.of());
  }

  /** Returns the kind of a server. */
  public static ServerType of(String name, Server like) {
    return new ServerType(
        name, like.capacity(), like.labels(), like.reserved(), like.overcommit(), like.taints());
  }

  /** Returns an active server of this kind. */
  public Server toServer(String id) {
    return new Server(id, capacity, ServerState.ACTIVE, labels, reserved, overcommit, taints, null);
  }
}
