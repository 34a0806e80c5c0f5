package dev.minmove.audit.history;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * What a history says, before its first item, about how much of the record it holds.
 *
 * @param deletedBefore the first offset of each partition whose start Kafka had deleted
 * @param starts by fleet; a fleet that no daemon with checkpoints has held is absent
 */
public record Coverage(
    Selection selection, List<Position> deletedBefore, SortedMap<String, FleetStart> starts) {
  public static final Coverage WHOLE =
      new Coverage(Selection.ALL, List.of(), Collections.emptySortedMap());

  public FleetStart startOf(String fleet) {
    return starts.getOrDefault(fleet, FleetStart.BEGINNING);
  }

  /** Returns the coverage of a part of this history. */
  Coverage narrowedTo(Selection part, Map<String, FleetStart> laterStarts) {
    SortedMap<String, FleetStart> narrowed = new TreeMap<>(starts);
    narrowed.putAll(laterStarts);
    narrowed.keySet().removeIf(fleet -> !part.includes(fleet));
    return new Coverage(part.until() == null ? selection : part, deletedBefore, narrowed);
  }

  /** Whether Kafka may have deleted checkpoints. */
  public boolean lacksCheckpoints() {
    return deletedBefore.stream().anyMatch(start -> start.topic().endsWith(".checkpoints"));
  }

  /** Returns the last offset that Kafka had deleted in any partition of the journal. */
  long journalDeletedThrough() {
    return deletedBefore.stream()
        .filter(start -> start.topic().endsWith(".journal"))
        .mapToLong(start -> start.offset() - 1)
        .max()
        .orElse(FleetStart.NONE);
  }
}
