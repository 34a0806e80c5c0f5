package dev.minmove.solver.rules;

import dev.minmove.solver.Server;

/** At most so many of the jobs that have an equal quota may be in one domain. */
public interface Quota {
  int most();

  /** Returns what its jobs are called together: "anti-affinity group db". */
  String group();

  /** Returns the label whose values are the domains. */
  default String label() {
    return Server.ID_LABEL;
  }

  /** Returns whether each server is a domain of its own. */
  default boolean isPerServer() {
    return label().equals(Server.ID_LABEL);
  }

  /** Returns the name of a server's domain: "rack r1". A server without the label stands alone. */
  default String domain(Server server) {
    String value = server.label(label());
    return value == null ? "server " + server.id() : label() + " " + value;
  }

  /** Returns "holds a job of group db", for a server that has no place left. */
  default String filled() {
    return (isPerServer() ? "holds " : "is in a " + label() + " that holds ")
        + (most() == 1 ? "a job" : most() + " jobs")
        + " of "
        + group();
  }
}
