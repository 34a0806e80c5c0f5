package dev.minmove.fleet.inventory;

import java.util.List;

/** A server or a job, as far as feeds go: who has described it, and when each fact was observed. */
public abstract sealed class ObservedEntry permits JobEntry, ServerEntry {
  FactTimes times = FactTimes.NONE;

  /** The sources that have set it, oldest first. */
  List<String> sources = List.of();

  ObservedEntry() {}

  public abstract String id();
}
