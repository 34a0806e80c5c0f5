package dev.minmove.audit.history;

import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Passes a history on, and hashes every item of it. Each fleet has a chain of its own, as Kafka
 * interleaves partitions differently at each reading.
 */
public final class RecordDigest extends ForwardingHistory {
  /** No fleet has this id. */
  private static final String UNREADABLE = "";

  private final SortedMap<String, ItemChain> chains = new TreeMap<>();

  public RecordDigest(History history) {
    super(history);
  }

  @Override
  public @Nullable Item next() {
    Item item = super.next();
    if (item != null) {
      String fleet = item instanceof Item.Placed placed ? placed.fleet() : UNREADABLE;
      chains.computeIfAbsent(fleet, id -> new ItemChain()).add(item);
    }
    return item;
  }

  /** Returns the digest of the items so far, in 64 hexadecimal digits. */
  public String head() {
    return ItemChain.headOf(chains);
  }
}
