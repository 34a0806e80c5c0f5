package dev.minmove.audit;

import dev.minmove.audit.history.DecidedEntries;
import dev.minmove.audit.history.DecidedEntry;
import dev.minmove.audit.history.History;
import dev.minmove.audit.history.Item;
import dev.minmove.audit.history.Position;
import dev.minmove.fleet.output.NoticeType;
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
  private final Observer observer;
  private final SortedMap<String, FleetAudit> fleets = new TreeMap<>();
  private final Map<String, Difference> stopped = new HashMap<>();
  private final List<Difference> differences = new ArrayList<>();
  private long unreadable;
  private long refused;

  private Audit(History history, Observer observer) {
    this.history = history;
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
    if (differences.isEmpty()) {
      history.miscount().ifPresent(message -> differences.add(new Difference(null, message)));
    }
    List<FleetResult> results = new ArrayList<>();
    fleets.forEach((id, fleet) -> results.add(fleet.result(stopped.get(id))));
    return new AuditResult(
        results, differences, history.deletedBefore(), history.undecided(), refused, unreadable);
  }

  private void check(DecidedEntry step) {
    String id = step.fleet();
    if (!fleets.containsKey(id) && isRefused(step)) {
      refused++;
      return;
    }
    FleetAudit fleet = fleets.computeIfAbsent(id, FleetAudit::new);
    if (stopped.containsKey(id)) {
      return;
    }
    // Nothing can lie before offset 0, so there it is the notice that is missing.
    if (!fleet.hasStarted() && !step.has(NoticeType.FLEET_CREATED) && step.offset() > 0) {
      stop(id, step.offset(), step, withoutStart("its first entry has no notice FLEET_CREATED"));
    } else {
      fleet.check(step, observer).ifPresent(fault -> stop(id, step.offset(), step, fault));
    }
  }

  private static boolean isRefused(DecidedEntry step) {
    return step.has(NoticeType.FLEET_REFUSED)
        && step.recorded().plans().isEmpty()
        && step.recorded().notices().size() == 1;
  }

  private void stray(Item item) {
    if (item instanceof Item.Unreadable junk && unreadable++ == 0) {
      differences.add(new Difference(null, junk.position() + " cannot be read: " + junk.reason()));
    } else if (item instanceof Item.Placed stray && !stopped.containsKey(stray.fleet())) {
      FleetAudit fleet = fleets.computeIfAbsent(stray.fleet(), FleetAudit::new);
      String fault = fleet.explain(stray);
      stop(
          stray.fleet(),
          stray.journalOffset(),
          null,
          fleet.hasStarted() ? fault : withoutStart(fault));
    }
  }

  private String withoutStart(String evidence) {
    List<Position> deleted = history.deletedBefore();
    return "the start of the fleet's journal was deleted, or that of its notices, so its state is"
        + " unknown ("
        + evidence
        + (deleted.isEmpty() ? ")" : "; Kafka holds nothing before " + deleted.get(0) + ")");
  }

  private void stop(String fleet, long offset, @Nullable DecidedEntry step, String fault) {
    String event =
        step == null
            ? ""
            : " ("
                + step.entry().event().change().type().wireName()
                + " at "
                + step.entry().arrival()
                + ")";
    Difference difference =
        new Difference(
            fleet, "fleet " + fleet + ", journal offset " + offset + event + ": " + fault);
    stopped.put(fleet, difference);
    differences.add(difference);
  }
}
