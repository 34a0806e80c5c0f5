package dev.minmove.fleet.inventory;

import java.util.List;

/**
 * A server, job or group, as far as feeds go: who has described it, and when each fact was
 * observed.
 */
public abstract sealed class ObservedEntry permits JobEntry, ServerEntry, GroupEntry {
  FactTimes times = FactTimes.NONE;

  /** The sources that have set it, oldest first. */
  List<String> sources = List.of();

  ObservedEntry() {}

  public abstract String id();
}
