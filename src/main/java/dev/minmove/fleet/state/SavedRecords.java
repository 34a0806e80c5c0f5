package dev.minmove.fleet.state;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The records of one fleet, sorted by type so that each part of it can restore itself. */
public final class SavedRecords {
  private final Map<Class<?>, List<StateRecord>> byType = new HashMap<>();

  public SavedRecords(Iterable<StateRecord> records) {
    for (StateRecord record : records) {
      byType.computeIfAbsent(record.getClass(), unused -> new ArrayList<>()).add(record);
    }
  }

  /** Returns the records of a type, in no particular order. */
  public <T extends StateRecord> List<T> all(Class<T> type) {
    return byType.getOrDefault(type, List.of()).stream().map(type::cast).toList();
  }

  /** Returns the record of a type of which a fleet has at most one. */
  public <T extends StateRecord> Optional<T> one(Class<T> type) {
    return all(type).stream().findFirst();
  }
}
