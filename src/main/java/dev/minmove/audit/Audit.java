package dev.minmove.audit;

import dev.minmove.audit.history.Coverage;
import dev.minmove.audit.history.DecidedEntries;
import dev.minmove.audit.history.DecidedEntry;
import dev.minmove.audit.history.Difference;
import dev.minmove.audit.history.FleetStart;
import dev.minmove.audit.history.History;
import dev.minmove.audit.history.Item;
import dev.minmove.audit.history.Position;
import dev.minmove.fleet.output.NoticeType;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Checks every decision of a history against its journal. Memory follows the fleets alone. */
public final class Audit {
  private final History history;
  private final Coverage coverage;
  private final Observer observer;
  private final SortedMap<String, FleetAudit> fleets = new TreeMap<>();
  private final Map<String, Difference> stopped = new HashMap<>();
  private final List<Difference> differences = new ArrayList<>();
  private long unreadable;
  private long refused;

  private Audit(History history, Observer observer) {
    this.history = history;
    this.coverage = history.coverage();
    this.observer = observer;
  }

  /** Reads a history to its end, and closes it. */
  public static AuditResult of(History history) {
    return of(history, Observer.NONE);
  }

  /** Like {@link #of(History)}, and shows each step that passes to an observer. */
  public static AuditResult of(History history, Observer observer) {
    try (history) {
      return new Audit(history, observer).run();
    }
  }

  private AuditResult run() {
    DecidedEntries steps = new DecidedEntries(history, this::stray);
    for (DecidedEntry step = steps.next(); step != null; step = steps.next()) {
      check(step);
    }
    history.faults().forEach(this::add);
    coverage.starts().forEach(this::requireStart);
    List<FleetResult> results = new ArrayList<>();
    fleets.forEach(
        (id, fleet) -> {
          FleetResult result = fleet.result(stopped.get(id));
          // A fleet that was given up before the audit starts is no longer news.
          if (!fleet.isAbsent() || !result.isEmpty()) {
            results.add(result);
          }
        });
    return new AuditResult(
        results, differences, coverage.deletedBefore(), history.leftOut(), refused, unreadable);
  }

  private FleetAudit fleet(String id) {
    return fleets.computeIfAbsent(id, key -> new FleetAudit(id, coverage, observer));
  }

  private void check(DecidedEntry step) {
    String id = step.fleet();
    FleetAudit known = fleets.get(id);
    if ((known == null || known.isAbsent()) && isRefused(step)) {
      refused++;
      return;
    }
    FleetAudit fleet = fleet(id);
    if (stopped.containsKey(id) || fleet.skips(step.offset(), /* entry= */ true)) {
      return;
    }
    if (fleet.hasStarted()) {
      fleet.check(step).ifPresent(fault -> stop(id, step.offset(), step, fault));
    } else if (fleet.start().hasCheckpoint()) {
      stopWithoutOpening(id, fleet.start());
    } else if (!step.has(NoticeType.FLEET_CREATED) && step.offset() > 0) {
      // Nothing can lie before offset 0, so there it is the notice that is missing.
      stopWithoutStart(
          id, "its first entry, at offset " + step.offset() + ", has no notice FLEET_CREATED");
    } else {
      fleet.check(step).ifPresent(fault -> stop(id, step.offset(), step, fault));
    }
  }

  private static boolean isRefused(DecidedEntry step) {
    return step.has(NoticeType.FLEET_REFUSED)
        && step.recorded().plans().isEmpty()
        && step.recorded().notices().size() == 1
        && EngineVersions.findFault(step.engineVersions(), null).isEmpty();
  }

  private void stray(Item item) {
    if (item instanceof Item.Unreadable junk && unreadable++ == 0) {
      add(new Difference(null, junk.position() + " cannot be read: " + junk.reason()));
    } else if (item instanceof Item.Placed stray && !stopped.containsKey(stray.fleet())) {
      stray(stray, fleet(stray.fleet()));
    }
  }

  private void stray(Item.Placed item, FleetAudit fleet) {
    String id = item.fleet();
    if (item instanceof Item.Checkpointed checkpoint
        && (fleet.hasStarted() || fleet.start().isOpenedBy(item))) {
      Instant until = coverage.selection().until();
      if (until != null && !fleet.hasStarted() && checkpoint.header().time().isAfter(until)) {
        stopWithoutStart(
            id, "its first checkpoint is of " + checkpoint.header().time() + ", after --until");
      } else {
        fleet
            .check(checkpoint.checkpoint())
            .ifPresent(fault -> stop(id, item.journalOffset(), null, fault));
      }
    } else if (fleet.hasStarted()) {
      stop(id, item.journalOffset(), null, fleet.explain(item));
    } else if (!fleet.skips(item.journalOffset(), /* entry= */ false)) {
      if (fleet.start().hasCheckpoint()) {
        stopWithoutOpening(id, fleet.start());
      } else {
        stopWithoutStart(id, fleet.explain(item));
      }
    }
  }

  /** At the end: a fleet that the history names must have had something to start from. */
  private void requireStart(String id, FleetStart start) {
    if (stopped.containsKey(id)) {
      return;
    }
    if (start.hasCheckpoint() && !fleet(id).hasStarted()) {
      stopWithoutOpening(id, start);
    } else if (start.isLost() && start.reason() != FleetStart.Reason.REMOVED) {
      stopWithoutStart(id, "no checkpoint is left from which its record is whole");
    }
  }

  private void stopWithoutOpening(String id, FleetStart start) {
    stop(id, start.checkpoint(), null, "the checkpoint that the record starts from is missing");
  }

  /** Only where Kafka is known to have deleted records is a missing start nobody's fault. */
  private void stopWithoutStart(String id, String evidence) {
    List<Position> deleted = coverage.deletedBefore();
    String message =
        "fleet %s: the start of the fleet's journal was deleted, or that of its decisions, so its state is unknown and nothing of it can be checked (%s%s)"
            .formatted(
                id,
                evidence,
                deleted.isEmpty() ? "" : "; Kafka holds nothing before " + deleted.get(0));
    add(new Difference(id, message, /* uncheckable= */ !deleted.isEmpty()));
  }

  private void stop(String fleet, long offset, @Nullable DecidedEntry step, String fault) {
    String event =
        step == null
            ? ""
            : " (%s at %s)"
                .formatted(step.entry().event().change().type().wireName(), step.entry().arrival());
    add(
        new Difference(
            fleet, "fleet " + fleet + ", journal offset " + offset + event + ": " + fault));
  }

  private void add(Difference difference) {
    String id = difference.fleet();
    if (id == null) {
      differences.add(difference);
    } else if (stopped.putIfAbsent(id, difference) == null) {
      fleet(id);
      differences.add(difference);
    }
  }
}
