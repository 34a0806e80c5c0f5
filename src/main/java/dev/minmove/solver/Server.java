package dev.minmove.solver;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A server. It has none of a resource that its capacity does not name. Start from the shortest
 * constructor and go on with {@code with…}: later versions may add components.
 *
 * @param reserved kept for the host, and taken off the capacity
 * @param overcommit a factor for each resource, applied to what is left; 1 where none is named
 * @param taints a job enters only if it tolerates them all
 * @param name shown beside the id; decides nothing
 */
public record Server(
    String id,
    Resources capacity,
    ServerState state,
    Map<String, String> labels,
    Resources reserved,
    Resources overcommit,
    List<String> taints,
    @Nullable String name) {
  /** In a rule, the label whose value is the server's id, whatever its labels say. */
  public static final String ID_LABEL = "server";

  /** Copies the collections. */
  public Server {
    labels = Labels.sortedCopy(labels);
    taints = Labels.sortedSet(taints);
  }

  /** A server with no reserve, overcommit or taint. */
  public Server(String id, Resources capacity, ServerState state, Map<String, String> labels) {
    this(id, capacity, state, labels, Resources.NONE, Resources.NONE, List.of(), null);
  }

  /** An active server without labels. */
  public Server(String id, Resources capacity) {
    this(id, capacity, ServerState.ACTIVE, Map.of());
  }

  /** Returns the value of a label as rules see it, or null if the server lacks it. */
  public @Nullable String label(String label) {
    return label.equals(ID_LABEL) ? id : labels.get(label);
  }

  /** Returns the capacity less the reserve: the most that one job may need to enter. */
  public Resources size() {
    return reserved.size() == 0 ? capacity : capacity.less(reserved);
  }

  /** Returns the size times the overcommit, rounded down: what all its jobs may add up to. */
  public Resources usable() {
    return overcommit.size() == 0 ? size() : size().times(overcommit);
  }

  /** Returns this server with another capacity. */
  public Server withCapacity(Resources capacity) {
    return new Server(id, capacity, state, labels, reserved, overcommit, taints, name);
  }

  /** Returns this server in another state. */
  public Server withState(ServerState state) {
    return new Server(id, capacity, state, labels, reserved, overcommit, taints, name);
  }

  /** Returns this server with other labels. */
  public Server withLabels(Map<String, String> labels) {
    return new Server(id, capacity, state, labels, reserved, overcommit, taints, name);
  }

  /** Returns this server with another reserve. */
  public Server withReserved(Resources reserved) {
    return new Server(id, capacity, state, labels, reserved, overcommit, taints, name);
  }

  /** Returns this server with other factors of overcommit. */
  public Server withOvercommit(Resources overcommit) {
    return new Server(id, capacity, state, labels, reserved, overcommit, taints, name);
  }

  /** Returns this server with other taints. */
  public Server withTaints(List<String> taints) {
    return new Server(id, capacity, state, labels, reserved, overcommit, taints, name);
  }

  /** Returns this server with another name. */
  public Server withName(@Nullable String name) {
    return new Server(id, capacity, state, labels, reserved, overcommit, taints, name);
  }
}
