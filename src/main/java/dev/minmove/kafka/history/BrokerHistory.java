package dev.minmove.kafka.history;

import dev.minmove.audit.history.Coverage;
import dev.minmove.audit.history.History;
import dev.minmove.audit.history.Item;
import dev.minmove.audit.history.LeftOut;
import dev.minmove.audit.history.Selection;
import dev.minmove.audit.history.UntilFilter;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.format.registry.SchemaRegistry;
import dev.minmove.kafka.client.KafkaSettings;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The history that a cluster holds, up to a cut that is consistent while daemons run.
 *
 * <p>Four things are read, in this order: how far the journal is decided; the checkpoints; the
 * decisions, which therefore include all those below that point; and the journal, which therefore
 * includes the entry of every decision and checkpoint. So a decision that is absent below the cut
 * is really missing, and one without an entry is really extra. Entries beyond the cut are left out,
 * with anything on record for them.
 */
public final class BrokerHistory implements History {
  private final Checkpoints checkpoints;
  private final Decisions decisions;
  private final JournalCursor journal;
  private final Coverage coverage;
  private final LongSupplier unjournaled;

  /** In the order in which their items follow an entry. */
  private final List<Spool> spools = new ArrayList<>();

  private final Deque<Item> ready = new ArrayDeque<>();
  private Item.@Nullable Journaled entry;
  private boolean entryIsDecided;
  private boolean journalEnded;
  private long undecided;
  private @Nullable LeftOut leftOut;

  BrokerHistory(
      Checkpoints checkpoints,
      Decisions decisions,
      JournalCursor journal,
      Coverage coverage,
      LongSupplier unjournaled) {
    this.checkpoints = checkpoints;
    this.decisions = decisions;
    this.journal = journal;
    this.coverage = coverage;
    this.unjournaled = unjournaled;
    spools.addAll(decisions.spools());
    spools.add(checkpoints.spool());
  }

  /** Opens the whole history of a daemon that does not write Confluent's framing. */
  public static History open(KafkaSettings settings) {
    return open(settings, null, Selection.ALL, warning -> {});
  }

  /** Takes the cut, and reads the checkpoints, plans and notices into temporary files. */
  public static History open(
      KafkaSettings settings,
      @Nullable SchemaRegistry registry,
      Selection selection,
      Consumer<String> warnings) {
    return UntilFilter.of(
        new RecordSurvey(settings, registry, selection, warnings).open(), selection.until());
  }

  @Override
  public @Nullable Item next() {
    while (true) {
      Item item = entry != null ? gatherDecisions(entry) : ready.poll();
      if (item == null && journalEnded) {
        return takeLeftover();
      } else if (item != null && !isOutdated(item)) {
        return item;
      } else if (item == null && ready.isEmpty()) {
        readEntry();
      }
    }
  }

  private void readEntry() {
    JournalCursor.JournalRecord record = journal.next();
    journalEnded = record == null;
    if (record != null) {
      ready.add(record.item());
      entry = record.item() instanceof Item.Journaled journaled ? journaled : null;
      entryIsDecided = record.decided();
    }
  }

  /**
   * Lines up behind an entry what is on record for it. Returns at once anything that belongs to an
   * earlier place: where the journal's start is gone, there may be too much to hold.
   */
  private @Nullable Item gatherDecisions(Item.Journaled cause) {
    for (Spool spool : spools) {
      for (Item.Placed item;
          (item = spool.takeUpTo(cause.fleet(), cause.journalOffset())) != null; ) {
        if (item.journalOffset() == cause.journalOffset()) {
          ready.add(item);
        } else if (!isSkippedRefusal(item)) {
          return item;
        }
      }
    }
    if (!entryIsDecided) {
      Instant until = coverage.selection().until();
      undecided += until == null || !cause.entry().arrival().isAfter(until) ? 1 : 0;
      ready.removeIf(item -> !coverage.startOf(cause.fleet()).isOpenedBy(item));
    }
    entry = null;
    return null;
  }

  /** Takes something that no entry has claimed. */
  private @Nullable Item takeLeftover() {
    for (Spool spool : spools) {
      for (Item item; (item = spool.takeAny()) != null; ) {
        if (!(item instanceof Item.Placed placed)
            || coverage.startOf(placed.fleet()).isOpenedBy(item)
            || !(isOutdated(item) || isSkippedRefusal(item) || journal.endedBefore(placed))) {
          return item;
        }
      }
    }
    return null;
  }

  /** Whether it is a checkpoint before the one that was asked for. */
  private boolean isOutdated(Item item) {
    FleetChain chain =
        item instanceof Item.Checkpointed checkpoint
            ? checkpoints.chains().get(checkpoint.fleet())
            : null;
    return chain != null && ((Item.Placed) item).journalOffset() < chain.wantedOffset();
  }

  /** An entry that was refused is in no stretch, so a {@code since} may have passed it over. */
  private boolean isSkippedRefusal(Item stray) {
    return coverage.selection().since() != null
        && stray instanceof Item.Noticed noticed
        && noticed.notice().type() == NoticeType.FLEET_REFUSED;
  }

  @Override
  public Coverage coverage() {
    return coverage;
  }

  @Override
  public double progress() {
    return journal.progress();
  }

  @Override
  public LeftOut leftOut() {
    if (leftOut == null) {
      leftOut = new LeftOut(undecided, unjournaled.getAsLong());
    }
    return leftOut;
  }

  @Override
  public void close() {
    try (checkpoints;
        decisions) {
      journal.close();
    }
  }
}
