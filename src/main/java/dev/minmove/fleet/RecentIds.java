package dev.minmove.fleet;

import dev.minmove.fleet.event.Limits;
import dev.minmove.fleet.state.ChangedRecords;
import dev.minmove.fleet.state.StateKey.Kind;
import dev.minmove.fleet.state.StateRecord;
import dev.minmove.fleet.state.StateRecord.EventIds;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The ids of a fleet's latest events, as a ring of 64-bit hashes. A new id is taken for a retry
 * about once in 10^15 events.
 */
final class RecentIds {
  private static final int IDS_PER_PAGE = 50;
  private static final long FNV_OFFSET = 0xcbf29ce484222325L;
  private static final long FNV_PRIME = 0x100000001b3L;

  private final ChangedRecords changes;
  private final List<Long> ring = new ArrayList<>();
  private final Set<Long> hashes = new HashSet<>();
  private long count;

  RecentIds(ChangedRecords changes) {
    this.changes = changes;
  }

  boolean contains(@Nullable String id) {
    return id != null && !id.isEmpty() && hashes.contains(hash(id));
  }

  void add(@Nullable String id) {
    if (id == null || id.isEmpty()) {
      return;
    }
    Long hash = hash(id);
    int index = (int) (count++ % Limits.REMEMBERED_EVENT_IDS);
    if (index == ring.size()) {
      ring.add(hash);
    } else {
      hashes.remove(ring.set(index, hash));
    }
    hashes.add(hash);
    changes.mark(Kind.EVENT_IDS, index / IDS_PER_PAGE);
  }

  private static long hash(String id) {
    long hash = FNV_OFFSET;
    for (int i = 0; i < id.length(); i++) {
      hash = (hash ^ id.charAt(i)) * FNV_PRIME;
    }
    return hash;
  }

  long count() {
    return count;
  }

  StateRecord save(int page) {
    int end = Math.min(ring.size(), (page + 1) * IDS_PER_PAGE);
    return new EventIds(page, List.copyOf(ring.subList(page * IDS_PER_PAGE, end)));
  }

  void restore(long count, List<EventIds> pages) {
    this.count = count;
    for (EventIds page : pages.stream().sorted(Comparator.comparingInt(EventIds::page)).toList()) {
      ring.addAll(page.hashes());
      changes.mark(Kind.EVENT_IDS, page.page());
    }
    hashes.addAll(ring);
  }
}
