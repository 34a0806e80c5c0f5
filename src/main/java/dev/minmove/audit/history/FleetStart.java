package dev.minmove.audit.history;

import dev.minmove.format.checkpoint.JournalStretch;

/**
 * Where the part of a fleet's record begins that can be checked.
 *
 * @param checkpoint the journal offset of the checkpoint to start from, or {@link #NONE}
 * @param wholeAfter the history holds all of the fleet that follows this journal offset
 */
public record FleetStart(Reason reason, long checkpoint, long wholeAfter) {
  public static final long NONE = JournalStretch.NONE;

  /** No part of the fleet is known to be whole. */
  public static final long NEVER = Long.MAX_VALUE;

  public static final FleetStart BEGINNING = new FleetStart(Reason.BEGINNING, NONE, NONE);

  /** Why a fleet starts where it does. */
  public enum Reason {
    /** The history holds the fleet's first entry. */
    BEGINNING,
    /** What lies before the checkpoint was not asked for. */
    SINCE,
    /** Kafka has deleted some of what lies before the checkpoint, if there is one. */
    DELETED,
    /** The fleet was removed, and Kafka has deleted its last checkpoint. */
    REMOVED
  }

  public static FleetStart since(long checkpoint) {
    return new FleetStart(Reason.SINCE, checkpoint, checkpoint);
  }

  public boolean hasCheckpoint() {
    return checkpoint != NONE;
  }

  /** Whether there is neither a first entry nor a checkpoint to start from. */
  public boolean isLost() {
    return reason != Reason.BEGINNING && !hasCheckpoint();
  }

  /** Whether an entry, or a decision on it, comes too early to be checked. */
  public boolean isAfter(long journalOffset) {
    return isLost() || journalOffset <= checkpoint;
  }

  /** Whether this is the checkpoint to start from. */
  public boolean isOpenedBy(Item item) {
    return item instanceof Item.Checkpointed opening && opening.journalOffset() == checkpoint;
  }
}
