package dev.minmove.fleet;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.EventCheck;
import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.fleet.event.JournalEntry.Origin;
import dev.minmove.fleet.event.PolicyPatch;
import dev.minmove.fleet.inventory.JobEntry;
import dev.minmove.fleet.inventory.Sighting;
import dev.minmove.fleet.output.Decision;
import dev.minmove.fleet.output.DecisionInProgress;
import dev.minmove.fleet.output.Followed;
import dev.minmove.fleet.output.Notice;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.fleet.output.Phrases;
import dev.minmove.fleet.planning.RepairSolver;
import dev.minmove.fleet.state.FleetClock;
import dev.minmove.fleet.state.FleetContext;
import dev.minmove.fleet.state.SavedRecords;
import dev.minmove.fleet.state.StateChange;
import dev.minmove.fleet.state.StateKey;
import dev.minmove.fleet.state.StateKey.Kind;
import dev.minmove.fleet.state.StateRecord;
import dev.minmove.fleet.view.FleetSummary;
import dev.minmove.fleet.view.FleetView;
import dev.minmove.solver.Job;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Repair;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Solver;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The state machine of one fleet. Not safe for use by two threads at once. */
public final class Fleet {
  /** Changes whenever the same journal could lead to other decisions. */
  public static final String ENGINE_VERSION = FleetContext.ENGINE;

  private final @Nullable PolicyPatch override;
  private final RepairSolver solver;

  /** What an earlier life of the fleet has left in the store. */
  private final List<StateKey> abandoned = new ArrayList<>(0);

  private FleetParts parts;

  /** An empty fleet with the default policy. */
  public Fleet(String id) {
    this(id, null, Solver::solve);
  }

  /** An empty fleet in which the fields of {@code override} win over every {@code PolicySet}. */
  public Fleet(String id, PolicyPatch override) {
    this(id, override, Solver::solve);
    applyOverride();
  }

  Fleet(String id, @Nullable PolicyPatch override, RepairSolver solver) {
    this.override = override;
    this.solver = solver;
    parts = new FleetParts(id, override, solver);
  }

  private void applyOverride() {
    if (override != null) {
      Optional<String> fault = EventCheck.findFault(override);
      if (fault.isPresent()) {
        throw new IllegalArgumentException(fault.get());
      }
      parts.effects.setPolicy(override);
    }
  }

  /** Returns the fleet whose stored records these are, given in any order. */
  public static Fleet restore(String id, Iterable<StateRecord> records) {
    return restore(id, records, null);
  }

  /** As above, and the fields of {@code override} win over its policy from now on. */
  public static Fleet restore(
      String id, Iterable<StateRecord> records, @Nullable PolicyPatch override) {
    Fleet fleet = new Fleet(id, override, Solver::solve);
    fleet.parts.load(new SavedRecords(records));
    fleet.parts.context.changes().assumeStored();
    fleet.applyOverride();
    return fleet;
  }

  public String id() {
    return parts.context.fleet();
  }

  /** Returns the version of the engine that applied the latest entry. */
  public String engine() {
    return parts.context.engine();
  }

  /**
   * Returns whether the fleet was removed. It then holds only what keeps plan ids from repeating.
   */
  public boolean isRemoved() {
    return parts.removed;
  }

  /** Applies one journal entry, and returns the plans and notices that it leads to. */
  public Decision apply(JournalEntry entry, long offset, Backstops backstops) {
    return take(
            entry, offset, ENGINE_VERSION, deciding -> parts.planner.decide(deciding, backstops))
        .decision();
  }

  /**
   * Applies an entry as the given engine understood it, with the decision on record in place of any
   * search.
   */
  public Followed follow(JournalEntry entry, long offset, Decision recorded, String engine) {
    List<Followed> results = new ArrayList<>();
    Consumer<DecisionInProgress> decider =
        deciding -> results.add(parts.planner.follow(deciding, recorded));
    DecisionInProgress deciding = take(entry, offset, engine, decider);
    boolean planned =
        !recorded.plans().isEmpty()
            || recorded.notices().stream().anyMatch(notice -> notice.proposal() != null);
    if (results.isEmpty() && planned && !isRemoved()) {
      decider.accept(deciding);
    }
    List<Notice> notices = deciding.decision().notices();
    return results.isEmpty()
        ? new Followed(List.of(), notices, false)
        : new Followed(results.get(0).claims(), notices, results.get(0).unexplained());
  }

  /** Applies an entry, and calls the decider at most once. */
  private DecisionInProgress take(
      JournalEntry entry, long offset, String engine, Consumer<DecisionInProgress> decider) {
    Event event = entry.event();
    FleetClock clock = parts.context.clock();
    clock.advance(entry.arrival(), entry.backlog());
    Instant now = clock.instant();
    Instant time = event.time() == null ? now : event.time();
    Sighting sighting = new Sighting(FleetClock.millis(time), clock.wallMillis(), event.source());
    DecisionInProgress deciding =
        new DecisionInProgress(
            id(), engine, event, sighting.isInFuture() ? now : time, now, offset);
    boolean retry = parts.recentIds.contains(event.id());
    boolean first = parts.offset < 0;
    parts.offset = offset;
    parts.context.changes().mark(Kind.HEADER, 0);
    if (isRemoved()
        && (retry
            || entry.origin() == Origin.DAEMON
            || event.change() instanceof Change.FleetRemoved)) {
      return deciding;
    }
    greet(first, deciding);
    parts.inventory.removals().forgetOld();
    boolean mayDecide = timeOutBatches(entry, retry, deciding);
    if (mayDecide && event.more() && !retry) {
      parts.planner.judge();
      decide(deciding, decider);
      mayDecide = false;
    }
    if (!retry) {
      if (sighting.isInFuture()) {
        parts.warnings.tellFutureTime(time, deciding);
      }
      admit(deciding, sighting);
      if (isRemoved()) {
        return deciding;
      }
      mayDecide |= parts.batches.take(entry) && !entry.backlog() && parts.batches.giveWay();
    }
    parts.planner.judge();
    if (!entry.backlog() && (mayDecide || !parts.batches.isOpen())) {
      decide(deciding, decider);
    } else if (!parts.batches.isOpen()) {
      parts.inventory.health().settle();
    }
    return deciding;
  }

  /**
   * Marks the start of a fleet, or of an engine's work on it, so that an audit knows whose each
   * entry is.
   */
  private void greet(boolean first, DecisionInProgress deciding) {
    String engine = deciding.engineVersion();
    if (first || isRemoved()) {
      parts.removed = false;
      deciding.notice(NoticeType.FLEET_CREATED, "The first event of this fleet has come.").send();
    } else if (parts.context.isEngineOne() && engine.equals(ENGINE_VERSION)) {
      String message =
          "minmove was upgraded: from here on, engine "
              + engine
              + " decides in place of engine "
              + engine()
              + ".";
      deciding.notice(NoticeType.ENGINE_CHANGED, message).send();
      parts.upgrade();
    }
    parts.context.setEngine(engine);
  }

  /** Returns whether a batch timed out, and the others let the fleet decide. */
  private boolean timeOutBatches(JournalEntry entry, boolean retry, DecisionInProgress deciding) {
    List<String> sources = parts.batches.timeOut(entry, retry);
    for (String source : sources) {
      String message =
          "A batch"
              + (source.equals(Batches.NO_SOURCE) ? "" : " from " + source)
              + " was never ended. Leave out \"more\" on its last event.";
      deciding.notice(NoticeType.BATCH_TIMED_OUT, message).send();
    }
    boolean removal = entry.event().change() instanceof Change.FleetRemoved && !retry;
    return !sources.isEmpty() && !entry.backlog() && !removal && parts.batches.giveWay();
  }

  private void admit(DecisionInProgress deciding, Sighting sighting) {
    Event event = deciding.event();
    Optional<String> fault = parts.admission.findFault(event, sighting);
    if (fault.isPresent()) {
      String message = event.change().type().wireName() + " was not applied: " + fault.get() + ".";
      deciding.notice(NoticeType.EVENT_REJECTED, message).send();
    } else if (event.change() instanceof Change.FleetRemoved) {
      remove(deciding);
    } else {
      parts.recentIds.add(event.id());
      parts.effects.apply(deciding, sighting);
    }
  }

  private void remove(DecisionInProgress deciding) {
    FleetParts old = parts;
    old.lifecycle.abandon(deciding);
    List<String> stopped =
        old.inventory.health().homelessJobs().stream()
            .filter(JobEntry::isStopped)
            .map(JobEntry::id)
            .toList();
    String message =
        "The fleet was removed, with "
            + DecisionInProgress.count(old.inventory.knownServers(), "server")
            + " and "
            + DecisionInProgress.count(old.inventory.jobs().size(), "job")
            + "."
            + (stopped.isEmpty()
                ? ""
                : " Its last plan may have left "
                    + Phrases.named("job", stopped, stopped.size())
                    + " stopped.");
    deciding.notice(NoticeType.FLEET_REMOVED, message).jobs(stopped).send();
    abandoned.addAll(old.storedKeys());
    parts = new FleetParts(id(), override, solver);
    parts.succeed(old, deciding.event().id());
    applyOverride();
  }

  private void decide(DecisionInProgress deciding, Consumer<DecisionInProgress> decider) {
    parts.warnings.tell(deciding);
    decider.accept(deciding);
    parts.inventory.health().settle();
  }

  /** Returns the servers, and the jobs where they are now, except those on unknown servers. */
  public Problem snapshot() {
    return parts.planner.problems().snapshot();
  }

  /** Returns a job as it is now, or null if it is not known. */
  public @Nullable Job job(String id) {
    JobEntry job = parts.inventory.job(id);
    return job == null ? null : job.toJob(job.server(), job.rules().pinned());
  }

  /** Returns a job's latest load; none if the job is not known. */
  public Resources loadOf(String job) {
    JobEntry entry = parts.inventory.job(job);
    return entry == null ? Resources.NONE : entry.load();
  }

  /**
   * Returns sentences on why the fleet is slow to move a job at present, beyond the job's own
   * rules.
   */
  public List<String> restraints(String job) {
    return parts.views.restraints(job);
  }

  /**
   * Returns the verified repair of the snapshot under the policy, whatever waits or is under way.
   */
  public Repair repairNow(Backstops backstops) {
    return parts.planner.repairNow(backstops);
  }

  /** Returns the fleet without its jobs, in time proportional to its servers and its plan. */
  public FleetView view() {
    return parts.views.view(summary());
  }

  /** Returns a few figures, in constant time. */
  public FleetSummary summary() {
    return parts.views.summary(parts.offset, parts.batches.isOpen());
  }

  /** Returns a fleet, not to be stored, that decides as this one would and shares no state. */
  public Fleet copy() {
    Fleet copy = new Fleet(id(), override, solver);
    copy.parts.load(new SavedRecords(records()));
    return copy;
  }

  /**
   * Returns the whole state. This is the quick half of {@link #copy}, and {@link #restore} the
   * rest.
   */
  public List<StateRecord> records() {
    return parts.records();
  }

  /**
   * Returns when a tick would next have something to do, or null for never. After backlog that is
   * at once, so that the fleet plans for the present.
   */
  public @Nullable Instant nextTimer() {
    FleetClock clock = parts.context.clock();
    if (isRemoved()) {
      return null;
    }
    if (clock.isBehind()) {
      return clock.instant();
    }
    long next =
        parts.batches.isOpen()
            ? parts.batches.deadline()
            : Math.min(parts.planner.nextTimer(), parts.warnings.nextTimer());
    return next == FleetClock.NEVER ? null : clock.instantOf(next);
  }

  /** Returns the records that have changed since the last call. */
  public List<StateChange> takeChanges() {
    List<StateChange> changes = parts.takeChanges();
    if (!abandoned.isEmpty()) {
      Set<StateKey> written = changes.stream().map(StateChange::key).collect(Collectors.toSet());
      abandoned.stream()
          .filter(written::add)
          .forEach(key -> changes.add(new StateChange(key, null)));
      abandoned.clear();
    }
    return changes;
  }
}
