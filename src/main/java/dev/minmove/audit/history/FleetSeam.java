package dev.minmove.audit.history;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Carries one fleet through consecutive exports, and says of each item whether it goes on to the
 * audit.
 *
 * <p>A later export starts at a checkpoint that lies within the earlier one, so the two overlap.
 * The overlap is taken from the later export, as the earlier may have been written before a
 * checkpoint in it was. The earlier one's copy is only hashed, and must be the same. Where Kafka
 * had deleted the overlap in part, it is taken from the earlier export instead.
 */
final class FleetSeam {
  /** What one export holds of the stretch that the next one repeats. */
  private static final class Overlap {
    final ItemChain chain = new ItemChain();
    final Map<Long, String> checkpoints = new HashMap<>();
    long through = FleetStart.NONE;

    void add(Item.Placed item) {
      if (item instanceof Item.Checkpointed) {
        checkpoints.put(item.journalOffset(), ItemChain.headOf(item));
      } else {
        chain.add(item);
        through = Math.max(through, item.journalOffset());
      }
    }

    boolean isRepeatedBy(Overlap later) {
      return chain.head().equals(later.chain.head())
          && later.checkpoints.entrySet().containsAll(checkpoints.entrySet());
    }
  }

  private final Consumer<String> faults;
  private boolean broken;

  private FleetStart start = FleetStart.BEGINNING;

  /** The offset after which the next export takes over. */
  private long handover = FleetStart.NEVER;

  /** The greatest offset that any export has shown, and the greatest that has gone on. */
  private long seen = FleetStart.NONE;

  private long passed = FleetStart.NONE;
  private long passedCheckpoint = FleetStart.NONE;

  /** The same two, as the export before left them. */
  private long seenBefore = FleetStart.NONE;

  private long passedBefore = FleetStart.NONE;

  private Overlap expected = new Overlap();
  private Overlap repeated = new Overlap();
  private Overlap withheld = new Overlap();
  private boolean joined;

  /** Starts a fleet, whose first fault goes to {@code faults}. Nothing of it passes after that. */
  FleetSeam(Consumer<String> faults) {
    this.faults = faults;
  }

  /** Returns the start of a fleet that an export with a deleted start does not list. */
  static FleetStart unlisted(long deletedThrough) {
    return new FleetStart(
        FleetStart.Reason.BEGINNING, FleetStart.NONE, Math.max(0, deletedThrough));
  }

  /**
   * Begins an export, given the fleet's start in it and in the one after.
   *
   * @param firstExport no export before it has anything of the fleet that can be checked
   */
  void enter(FleetStart here, @Nullable FleetStart next, boolean firstExport) {
    if (takeOver(here) < start.checkpoint()) {
      fail("it starts before that one does; give the exports in order, the earliest first");
    }
    start = here;
    handover = next == null ? FleetStart.NEVER : takeOver(next);
    seenBefore = seen;
    passedBefore = passed;
    expected = withheld;
    repeated = new Overlap();
    withheld = new Overlap();
    // A fleet that is new here and lacks its first entry is for the audit to name.
    boolean born = seen == FleetStart.NONE && here.reason() == FleetStart.Reason.BEGINNING;
    joined = firstExport || born || here.wholeAfter() <= seen;
  }

  private static long takeOver(FleetStart start) {
    return start.hasCheckpoint() || start.equals(FleetStart.BEGINNING)
        ? start.checkpoint()
        : FleetStart.NEVER;
  }

  boolean passes(Item.Placed item) {
    long offset = item.journalOffset();
    boolean checkpoint = item instanceof Item.Checkpointed;
    seen = Math.max(seen, offset);
    joined |= item instanceof Item.Journaled && offset == seenBefore;
    if (!joined && offset > seenBefore) {
      failWithGap();
    }
    if (offset <= seenBefore && isFrom(takeOver(start), item)) {
      repeated.add(item);
    }
    if (isFrom(handover, item)) {
      withheld.add(item);
      return false;
    }
    boolean again =
        checkpoint
            ? offset < passedBefore || (offset == passedBefore && offset == passedCheckpoint)
            : offset <= passedBefore;
    if (broken || again) {
      return false;
    }
    passed = Math.max(passed, offset);
    passedCheckpoint = checkpoint ? offset : passedCheckpoint;
    return true;
  }

  /** Whether an item is the checkpoint at an offset, or follows it. */
  private static boolean isFrom(long checkpoint, Item.Placed item) {
    return item.journalOffset() > checkpoint
        || (item.journalOffset() == checkpoint && item instanceof Item.Checkpointed);
  }

  /** Ends an export. */
  void leave() {
    if (!joined) {
      failWithGap();
    } else if (repeated.through < expected.through) {
      fail("it does not reach journal offset %s, where that one ends".formatted(expected.through));
    } else if (!expected.isRepeatedBy(repeated)) {
      fail(
          "both hold the record up to journal offset %s, and not the same one"
              .formatted(seenBefore));
    }
  }

  private void failWithGap() {
    fail(
        "there is a gap: %s, and %s"
            .formatted(
                seenBefore == FleetStart.NONE
                    ? "that one holds nothing of the fleet"
                    : "that one ends at journal offset " + seenBefore,
                start.wholeAfter() == FleetStart.NEVER
                    ? "Kafka had deleted what followed"
                    : "this one goes on after offset " + start.wholeAfter()));
  }

  private void fail(String problem) {
    if (!broken) {
      broken = true;
      faults.accept(problem);
    }
  }
}
