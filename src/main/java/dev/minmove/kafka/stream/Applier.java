package dev.minmove.kafka.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.minmove.fleet.Backstops;
import dev.minmove.fleet.Fleet;
import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.fleet.output.Decision;
import dev.minmove.fleet.output.Notice;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.format.WallClock;
import dev.minmove.format.json.EventJson;
import dev.minmove.format.json.Json;
import dev.minmove.kafka.checkpoint.CheckpointWriter;
import dev.minmove.solver.Backstop;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.jspecify.annotations.Nullable;

/** Applies journal entries to fleets, publishes what follows, and saves the changes at commit. */
final class Applier {
  private final StreamSetup setup;
  private final ProcessingContext context;
  private final Outbox outbox;
  private final FleetStores stores;
  private final SearchScheduler turns;
  private final CheckpointWriter checkpoints;
  private final Backstops wallClock = WallClock.backstops();
  private final Backstops backstops = this::startSearch;
  private final Set<HeldFleet> changed = new LinkedHashSet<>();

  private CompletableFuture<Boolean> commit = new CompletableFuture<>();
  private CompletableFuture<Boolean> lastCommit = commit;
  private boolean searched;
  private int removedFleets;

  Applier(
      StreamSetup setup,
      ProcessingContext context,
      Outbox outbox,
      FleetStores stores,
      SearchScheduler turns,
      CheckpointWriter checkpoints) {
    this.setup = setup;
    this.context = context;
    this.outbox = outbox;
    this.stores = stores;
    this.turns = turns;
    this.checkpoints = checkpoints;
  }

  void restored(HeldFleet held) {
    removedFleets += held.locked(Fleet::isRemoved) ? 1 : 0;
  }

  /** How many fleets are only a header that keeps their plan ids from repeating. */
  int removedFleets() {
    return removedFleets;
  }

  void apply(HeldFleet held, JournalEntry journaled, long offset) {
    if (held.hasSeen(journaled, offset)) {
      return;
    }
    long start = setup.nanoTime().getAsLong();
    if (journaled.origin() == JournalEntry.Origin.DAEMON) {
      held.tickSent = false;
    }
    Notice backlogNotice = followBacklog(held, journaled, offset);
    JournalEntry entry =
        held.catchUp == null
            ? journaled
            : new JournalEntry(journaled.event(), journaled.arrival(), journaled.origin(), true);
    Decision decision = decide(held, entry, offset);
    long elapsedNanos = setup.nanoTime().getAsLong() - start;
    if (backlogNotice != null || !decision.equals(Decision.NOTHING)) {
      decision = complete(decision, backlogNotice, elapsedNanos);
      publish(entry, decision);
    }
    checkpoints.applied(held, offset, entry.arrival(), decision);
    for (StreamListener listener : setup.listeners()) {
      listener.applied(entry, decision, elapsedNanos);
    }
    if (turns.applied(held, elapsedNanos, searched)
        || (!decision.plans().isEmpty() && turns.mayCommitEarly())) {
      context.commit();
    }
  }

  /** Turns away an entry for a fleet that there is no room for. */
  void refuse(JournalEntry entry, long offset) {
    String reason =
        "this journal partition already has %s fleets, which is the limit"
            .formatted(setup.maxFleets());
    Notice notice = notice(entry, offset, NoticeType.FLEET_REFUSED, reason);
    publish(entry, new Decision(List.of(), List.of(notice)));
    setup.listeners().forEach(listener -> listener.rejected(reason));
  }

  /**
   * Writes each changed record once, however many entries have changed it since the last commit.
   */
  void beforeCommit() {
    changed.forEach(stores::saveChanges);
    changed.clear();
    CompletableFuture<Boolean> committing = commit;
    lastCommit = committing;
    commit = new CompletableFuture<>();
    turns.committing(() -> committing.complete(true));
  }

  /** A task that closes cleanly has committed before; what is still open here has been aborted. */
  void close() {
    lastCommit.complete(false);
    commit.complete(false);
  }

  private Decision decide(HeldFleet held, JournalEntry entry, long offset) {
    searched = false;
    changed.add(held);
    held.lock.lock();
    try {
      held.commit = commit;
      boolean wasRemoved = held.fleet.isRemoved();
      Decision decision = held.fleet.apply(entry, offset, backstops);
      removedFleets += Boolean.compare(held.fleet.isRemoved(), wasRemoved);
      return decision;
    } finally {
      held.lock.unlock();
    }
  }

  private Backstop startSearch(int search, Duration timeLimit) {
    searched = true;
    return wallClock.start(search, timeLimit);
  }

  /** The journal cannot be marked afterwards, so notices tell an audit what else was backlog. */
  private @Nullable Notice followBacklog(HeldFleet held, JournalEntry entry, long offset) {
    Instant now = setup.now();
    CatchUp before = held.catchUp;
    held.catchUp = CatchUp.at(entry, before, setup.isOld(entry.arrival(), now), now);
    if (!Objects.equals(held.catchUp, before)) {
      stores.saveCatchUp(held);
    }
    if (CatchUp.isAnnounced(held.catchUp) == CatchUp.isAnnounced(before)) {
      return null;
    }
    return CatchUp.isAnnounced(before)
        ? notice(entry, offset, NoticeType.BACKLOG_ENDED, "caught up; planning for the present")
        : notice(
            entry,
            offset,
            NoticeType.BACKLOG_STARTED,
            "catching up; events are applied without planning until the present is reached");
  }

  private static Decision complete(Decision decision, @Nullable Notice first, long elapsedNanos) {
    double elapsedMillis = Math.round(elapsedNanos / 1e3) / 1e3;
    List<Notice> notices = new ArrayList<>(decision.notices());
    if (first != null) {
      notices.add(0, first);
    }
    return new Decision(
        decision.plans().stream().map(plan -> plan.withElapsedMillis(elapsedMillis)).toList(),
        notices);
  }

  /** An event that a fleet turns away joins the other rejects, so there is one place to look. */
  private void publish(JournalEntry entry, Decision decision) {
    outbox.publish(decision);
    Event event = entry.event();
    for (Notice notice : decision.notices()) {
      if (notice.type() == NoticeType.EVENT_REJECTED || notice.type() == NoticeType.FLEET_REFUSED) {
        outbox.reject(
            event.fleet().getBytes(UTF_8),
            Json.bytes(json -> EventJson.write(json, event)),
            new Rejection(
                notice.message(),
                setup.topics().journal(),
                context.taskId().partition(),
                notice.journalOffset(),
                event.fleet()));
      }
    }
  }

  private static Notice notice(JournalEntry entry, long offset, NoticeType type, String message) {
    return new Notice(
        entry.event().fleet(),
        entry.arrival(),
        offset,
        Fleet.ENGINE_VERSION,
        type,
        message,
        null,
        List.of(),
        List.of(),
        null,
        null,
        null,
        null);
  }
}
