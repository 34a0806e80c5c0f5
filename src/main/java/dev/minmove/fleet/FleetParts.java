package dev.minmove.fleet;

import dev.minmove.fleet.event.PolicyPatch;
import dev.minmove.fleet.inventory.Inventory;
import dev.minmove.fleet.lifecycle.Lifecycle;
import dev.minmove.fleet.planning.Planner;
import dev.minmove.fleet.planning.RepairSolver;
import dev.minmove.fleet.state.FleetContext;
import dev.minmove.fleet.state.RetryUrgency;
import dev.minmove.fleet.state.SavedRecords;
import dev.minmove.fleet.state.StateChange;
import dev.minmove.fleet.state.StateKey;
import dev.minmove.fleet.state.StateKey.Kind;
import dev.minmove.fleet.state.StateRecord;
import dev.minmove.fleet.state.StateRecord.EventIds;
import dev.minmove.fleet.state.StateRecord.Header;
import dev.minmove.fleet.state.StateRecord.StoredPolicy;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The parts of one life of a fleet, and how they are stored. A fleet that is removed gets new ones.
 */
final class FleetParts {
  final FleetContext context;
  final Inventory inventory;
  final Lifecycle lifecycle;
  final Planner planner;
  final InputWarnings warnings;
  final Batches batches;
  final RecentIds recentIds;
  final Admission admission;
  final EventEffects effects;
  final Views views;

  /** That of the latest entry; -1 before the first. */
  long offset = -1;

  /** Whether no event has come since the fleet was removed. */
  boolean removed;

  FleetParts(String id, @Nullable PolicyPatch override, RepairSolver solver) {
    context = new FleetContext(id);
    inventory = new Inventory(context);
    lifecycle = new Lifecycle(context, inventory);
    planner = new Planner(context, inventory, lifecycle, solver);
    warnings = new InputWarnings(context, inventory);
    batches = new Batches(context);
    recentIds = new RecentIds(context.changes());
    admission = new Admission(inventory, lifecycle.moves());
    effects = new EventEffects(context, inventory, lifecycle, planner, warnings, override);
    views = new Views(context, inventory, lifecycle, planner);
  }

  /**
   * Keeps the little that outlasts a removal. With the event's id, a retry does not remove the next
   * life too.
   */
  void succeed(FleetParts old, @Nullable String eventId) {
    removed = true;
    offset = old.offset;
    context.clock().restore(old.context.clock().save());
    context.changes().mark(Kind.HEADER, 0);
    lifecycle.continueFrom(old.lifecycle);
    recentIds.add(eventId);
  }

  /** Takes over from an earlier engine. */
  void upgrade() {
    context.setEngine(FleetContext.ENGINE);
    inventory.records().upgrade();
    batches.upgrade();
    planner.retryWith(RetryUrgency.CERTAIN);
  }

  List<StateRecord> records() {
    List<StateRecord> records = new ArrayList<>(context.changes().all(this::save));
    records.addAll(inventory.records().pages());
    return records;
  }

  List<StateChange> takeChanges() {
    List<StateChange> changes = new ArrayList<>(context.changes().take(this::save));
    changes.addAll(inventory.records().takePageChanges());
    return changes;
  }

  List<StateKey> storedKeys() {
    List<StateKey> keys = new ArrayList<>(context.changes().storedKeys());
    keys.addAll(inventory.records().storedPageKeys());
    return keys;
  }

  private @Nullable StateRecord save(StateKey key) {
    return switch (key.kind()) {
      case HEADER ->
          new Header(
              offset,
              context.clock().save(),
              batches.save(),
              lifecycle.save(),
              planner.saveRetry(),
              planner.advisor().save(),
              warnings.save(),
              recentIds.count(),
              context.engine(),
              removed);
      case POLICY -> new StoredPolicy(context.policy().asPatch());
      case SERVER -> inventory.records().saveServer(key.index());
      case JOB -> inventory.records().saveJob(key.index());
      case READINGS, AMENDMENT, JOB_TIMES, JOB_TIMES_AMENDMENT ->
          throw new IllegalArgumentException(key + " is never marked");
      case GROUP -> inventory.groups().save(key.index());
      case YIELD -> planner.yielding().save();
      case REMOVAL -> inventory.removals().save(key.index());
      case MOVE, PLAN, PROPOSAL, PROGRESS -> lifecycle.save(key);
      case UNRESOLVED -> planner.saveReasons();
      case ADVICE -> planner.advisor().saveAdvice();
      case SURVIVAL -> planner.advisor().survival().save();
      case EVENT_IDS -> recentIds.save(key.index());
      case UNKNOWN_JOB -> warnings.unknownJobs().save(key.index());
    };
  }

  void load(SavedRecords saved) {
    saved
        .one(StoredPolicy.class)
        .ifPresent(stored -> context.setPolicy(context.policy().with(stored.policy())));
    Header header = saved.one(Header.class).orElse(null);
    if (header == null) {
      return;
    }
    offset = header.journalOffset();
    removed = header.removed();
    context.setEngine(header.engine());
    context.changes().mark(Kind.HEADER, 0);
    context.clock().restore(header.clock());
    batches.restore(header.batch());
    recentIds.restore(header.eventIds(), saved.all(EventIds.class));
    warnings.restore(header.findings(), saved);
    inventory.records().restore(saved);
    lifecycle.restore(header.lifecycle(), saved);
    planner.restore(header, saved);
  }
}
