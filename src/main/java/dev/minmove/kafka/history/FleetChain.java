package dev.minmove.kafka.history;

import dev.minmove.audit.history.FleetStart;
import dev.minmove.audit.history.Item;
import dev.minmove.fleet.event.Limits;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.format.checkpoint.CheckpointHeader;
import dev.minmove.format.checkpoint.JournalStretch;
import dev.minmove.kafka.checkpoint.CheckpointMark;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One fleet's checkpoints, and the stretches of its record between them. Each stretch says where it
 * begins and how much was decided in it, which shows where an audit can start and what it must
 * read.
 */
final class FleetChain {
  private static final long OPEN_END = Long.MAX_VALUE;

  /** How many decisions of a stretch were found. */
  private static final class Found {
    long plans;
    long notices;
    long plansAnnounced;
    long createdAt = JournalStretch.NONE;
  }

  private final int partition;
  private final @Nullable CheckpointMark mark;
  private final NavigableMap<Long, CheckpointHeader> checkpoints = new TreeMap<>();

  /** By the offset at which the stretch ends. */
  private final Map<Long, Found> found = new HashMap<>();

  private @Nullable CheckpointHeader wanted;

  /** Starts a chain. Without a mark, nothing is known of what follows its last checkpoint. */
  FleetChain(int partition, @Nullable CheckpointMark mark) {
    this.partition = partition;
    this.mark = mark;
  }

  int partition() {
    return partition;
  }

  /**
   * Notes a checkpoint. If it is the last before {@code since} so far, the audit will start there.
   */
  void add(CheckpointHeader header, @Nullable Instant since) {
    checkpoints.put(header.journalOffset(), header);
    if (since != null && header.time().isBefore(since) && header.journalOffset() > wantedOffset()) {
      wanted = header;
    }
  }

  /** Returns the stretch whose opening checkpoint is wanted, and has not been read. */
  Optional<JournalStretch> awaitsCheckpoint() {
    JournalStretch first = stretchEndingAt(endAfter(JournalStretch.NONE));
    return Optional.ofNullable(first)
        .filter(stretch -> wanted == null && stretch.after() != JournalStretch.NONE);
  }

  /** Returns the offset of the checkpoint that was asked for; without one, {@code NONE}. */
  long wantedOffset() {
    return wanted == null ? JournalStretch.NONE : wanted.journalOffset();
  }

  /** Returns the first offset of the journal that is wanted; the largest long for none. */
  long firstOffset() {
    JournalStretch first = firstWantedStretch();
    if (first == null) {
      return wantedOffset() + 1;
    }
    return first.isEmpty() ? Long.MAX_VALUE : first.firstOffset();
  }

  /** Returns a time before which nothing that is wanted was decided, unless a clock was wrong. */
  Instant firstDecision() {
    JournalStretch first = firstWantedStretch();
    Instant checkpoint = wanted == null ? Instant.EPOCH : wanted.time();
    if (first == null) {
      return checkpoint;
    } else if (first.isEmpty()) {
      return Instant.MAX;
    }
    Instant entry = first.firstArrival().minus(Limits.MAX_CLOCK_SKEW);
    return entry.isAfter(checkpoint) ? entry : checkpoint;
  }

  private @Nullable JournalStretch firstWantedStretch() {
    JournalStretch first = stretchEndingAt(endAfter(wantedOffset()));
    return first != null && (first.after() == wantedOffset() || isGone()) ? first : null;
  }

  /** Whether the fleet was removed, and its last checkpoint has been deleted since. */
  private boolean isGone() {
    JournalStretch tail = stretchEndingAt(OPEN_END);
    return checkpoints.isEmpty()
        && mark != null
        && mark.removed()
        && tail != null
        && tail.isEmpty();
  }

  void forgetDecisions() {
    found.clear();
  }

  void count(Item.Placed decision) {
    Found stretch =
        found.computeIfAbsent(endAfter(decision.journalOffset() - 1), end -> new Found());
    if (decision instanceof Item.Noticed noticed) {
      NoticeType type = noticed.notice().type();
      stretch.notices += type == NoticeType.FLEET_REFUSED ? 0 : 1;
      stretch.plansAnnounced += type == NoticeType.PLAN_ACTIVE ? 1 : 0;
      if (type == NoticeType.FLEET_CREATED && stretch.createdAt == JournalStretch.NONE) {
        stretch.createdAt = decision.journalOffset();
      }
    } else {
      stretch.plans++;
    }
  }

  /** Whether fewer decisions were counted in a wanted stretch than were made. */
  boolean lacksDecisions() {
    for (long end : endsAfter(wantedOffset())) {
      JournalStretch stretch = stretchEndingAt(end);
      Found counted = found.getOrDefault(end, new Found());
      if (stretch != null
          && (counted.plans < stretch.plans() || counted.notices < stretch.notices())) {
        return true;
      }
    }
    return false;
  }

  /**
   * Returns where to start: as early as was asked for, but after the last stretch of which Kafka
   * has deleted a part. Empty for a fleet of which nothing but its id is known.
   */
  Optional<FleetStart> start(Deletions deleted) {
    if (checkpoints.isEmpty() && stretchEndingAt(OPEN_END) == null) {
      return Optional.empty();
    }
    FleetStart start = wanted == null ? FleetStart.BEGINNING : FleetStart.since(wantedOffset());
    List<Long> ends = endsAfter(wantedOffset());
    JournalStretch first = stretchEndingAt(ends.get(0));
    if (first != null && first.after() > wantedOffset() && deleted.touches(partition)) {
      // The checkpoint that opens it is gone, and with it all knowledge of what came before.
      start = startAt(ends.get(0), first.after());
    }
    for (long end : ends) {
      if (!isWhole(end, deleted)) {
        start = startAt(end, end);
      }
    }
    return Optional.of(start);
  }

  private FleetStart startAt(long end, long wholeAfter) {
    if (end != OPEN_END) {
      return new FleetStart(FleetStart.Reason.DELETED, end, wholeAfter);
    }
    return new FleetStart(
        mark != null && mark.removed() ? FleetStart.Reason.REMOVED : FleetStart.Reason.DELETED,
        FleetStart.NONE,
        wholeAfter);
  }

  /**
   * A decision that is missing where Kafka cannot have deleted it is left for the audit to name.
   */
  private boolean isWhole(long end, Deletions deleted) {
    JournalStretch stretch = stretchEndingAt(end);
    Found counted = found.getOrDefault(end, new Found());
    long journalStart = deleted.journalStart(partition);
    if (stretch == null && end == OPEN_END) {
      return journalStart <= checkpoints.lastKey() + 1;
    } else if (stretch == null) {
      // The fleet is older than checkpoints, so its notices have to tell.
      return !deleted.touches(partition)
          || (counted.createdAt >= journalStart
              && !(counted.plans < counted.plansAnnounced && deleted.plansFrom(Instant.EPOCH)));
    }
    return stretch.isEmpty()
        || (stretch.firstOffset() >= journalStart
            && !(counted.plans < stretch.plans() && deleted.plansFrom(stretch.firstArrival()))
            && !(counted.notices < stretch.notices()
                && deleted.noticesFrom(stretch.firstArrival())));
  }

  private List<Long> endsAfter(long offset) {
    List<Long> ends = new ArrayList<>(checkpoints.tailMap(offset, false).keySet());
    ends.add(OPEN_END);
    return ends;
  }

  private long endAfter(long offset) {
    return Objects.requireNonNullElse(checkpoints.higherKey(offset), OPEN_END);
  }

  /** The mark is read first, so a checkpoint that was written since may have outdated it. */
  private @Nullable JournalStretch stretchEndingAt(long end) {
    CheckpointHeader header = checkpoints.get(end);
    if (header != null) {
      return header.stretch();
    }
    JournalStretch tail = mark == null ? null : mark.stretch();
    return tail != null && checkpoints.higherKey(tail.after()) == null ? tail : null;
  }
}
