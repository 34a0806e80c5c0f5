package dev.minmove.audit.history;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a daemon was told and what it decided, read once from start to end. In a sound history a
 * fleet's entries come in the order of their offsets, and each is followed at once by its plans and
 * notices. A history passes on what it finds; judging it is left to the audit.
 */
public interface History extends AutoCloseable {
  /** Returns the next item, or null at the end. */
  @Nullable Item next();

  /** The first offset of each partition whose start Kafka had deleted. */
  default List<Position> deletedBefore() {
    return List.of();
  }

  /** Roughly how much has been read, from 0 to 1; negative if the size is not known. */
  double progress();

  /** At the end: how many journal entries were left out, as no daemon had decided them yet. */
  default long undecided() {
    return 0;
  }

  /** At the end: how the items differ from those that the history says it holds, if they do. */
  default Optional<String> miscount() {
    return Optional.empty();
  }

  /** Returns this history without the items of other fleets; for null, with them. */
  default History only(@Nullable String fleet) {
    return fleet == null
        ? this
        : new ForwardingHistory(this) {
          @Override
          public @Nullable Item next() {
            Item item = super.next();
            while (item instanceof Item.Placed placed && !placed.fleet().equals(fleet)) {
              item = super.next();
            }
            return item;
          }
        };
  }

  @Override
  void close();
}
