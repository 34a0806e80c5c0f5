package dev.minmove.solver;

import java.util.Map;

/** A server. It has none of a resource that its capacity does not name. */
public record Server(String id, Resources capacity, ServerState state, Map<String, String> labels) {
  /** Copies the labels. */
  public Server {
    labels = Labels.sortedCopy(labels);
  }

  /** An active server without labels. */
  public Server(String id, Resources capacity) {
    this(id, capacity, ServerState.ACTIVE, Map.of());
  }
}
