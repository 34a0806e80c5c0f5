package dev.minmove.fleet;

import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.EventCheck;
import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.fleet.event.Limits;
import dev.minmove.fleet.event.PolicyPatch;
import dev.minmove.fleet.inventory.Inventory;
import dev.minmove.fleet.inventory.JobEntry;
import dev.minmove.fleet.lifecycle.Lifecycle;
import dev.minmove.fleet.output.Decision;
import dev.minmove.fleet.output.DecisionInProgress;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.fleet.output.PlanClaim;
import dev.minmove.fleet.planning.Planner;
import dev.minmove.fleet.planning.RepairSolver;
import dev.minmove.fleet.state.FleetClock;
import dev.minmove.fleet.state.FleetContext;
import dev.minmove.fleet.state.SavedRecords;
import dev.minmove.fleet.state.StateChange;
import dev.minmove.fleet.state.StateKey;
import dev.minmove.fleet.state.StateKey.Kind;
import dev.minmove.fleet.state.StateRecord;
import dev.minmove.fleet.state.StateRecord.EventIds;
import dev.minmove.fleet.state.StateRecord.Header;
import dev.minmove.fleet.state.StateRecord.StoredPolicy;
import dev.minmove.fleet.view.FleetSummary;
import dev.minmove.fleet.view.FleetView;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Repair;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Solver;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The state machine of one fleet. Not safe for use by two threads at once. */
public final class Fleet {
  /** Changes whenever the same journal could lead to other decisions. */
  public static final String ENGINE_VERSION = "1";

  private static final long MAX_SKEW_MILLIS = Limits.MAX_CLOCK_SKEW.toMillis();

  private final @Nullable PolicyPatch override;
  private final RepairSolver engine;
  private final FleetContext context;
  private final Inventory inventory;
  private final Lifecycle lifecycle;
  private final Planner planner;
  private final InputWarnings findings;
  private final Batch batch;
  private final RecentIds recentIds;
  private final Admission admission;
  private final EventEffects updates;
  private final Views views;
  private long offset = -1;

  /** An empty fleet with the default policy. */
  public Fleet(String id) {
    this(id, null, Solver::solve);
  }

  /** An empty fleet in which the fields of {@code override} win over every {@code PolicySet}. */
  public Fleet(String id, PolicyPatch override) {
    this(id, override, Solver::solve);
    Optional<String> fault = EventCheck.findFault(override);
    if (fault.isPresent()) {
      throw new IllegalArgumentException(fault.get());
    }
    updates.setPolicy(override);
  }

  Fleet(String id, @Nullable PolicyPatch override, RepairSolver engine) {
    this.override = override;
    this.engine = engine;
    context = new FleetContext(id);
    inventory = new Inventory(context);
    lifecycle = new Lifecycle(context, inventory);
    planner = new Planner(context, inventory, lifecycle, engine);
    findings = new InputWarnings(context, inventory);
    batch = new Batch(context);
    recentIds = new RecentIds(context.changes());
    admission = new Admission(inventory);
    updates =
        new EventEffects(context, inventory, lifecycle, planner, findings.unknownJobs(), override);
    views = new Views(context, inventory, lifecycle, planner);
  }

  /** Returns the fleet whose stored records these are, given in any order. */
  public static Fleet restore(String id, Iterable<StateRecord> records) {
    Fleet fleet = new Fleet(id);
    fleet.load(new SavedRecords(records));
    fleet.context.changes().assumeStored();
    return fleet;
  }

  public String id() {
    return context.fleet();
  }

  /** Applies one journal entry, and returns the plans and notices that it leads to. */
  public Decision apply(JournalEntry entry, long offset, Backstops backstops) {
    return take(entry, offset, turn -> planner.decide(turn, backstops)).decision();
  }

  /**
   * Applies an entry with the decision on record in place of any search, and returns a claim for
   * each plan and proposal in it. An approved plan was claimed when it was proposed.
   */
  public List<PlanClaim> follow(JournalEntry entry, long offset, Decision recorded) {
    List<List<PlanClaim>> claims = new ArrayList<>();
    Consumer<DecisionInProgress> decider = turn -> claims.add(planner.follow(turn, recorded));
    DecisionInProgress turn = take(entry, offset, decider);
    boolean planned =
        !recorded.plans().isEmpty()
            || recorded.notices().stream().anyMatch(notice -> notice.proposal() != null);
    if (claims.isEmpty() && planned) {
      decider.accept(turn);
    }
    return claims.isEmpty() ? List.of() : claims.get(0);
  }

  /** Applies an entry, and calls the decider at most once. */
  private DecisionInProgress take(
      JournalEntry entry, long entryOffset, Consumer<DecisionInProgress> decider) {
    Event event = entry.event();
    FleetClock clock = context.clock();
    clock.advance(entry.arrival(), entry.backlog());
    Instant now = clock.instant();
    Instant time = event.time() == null ? now : event.time();
    boolean future = FleetClock.millis(time) > clock.wallMillis() + MAX_SKEW_MILLIS;
    DecisionInProgress turn =
        new DecisionInProgress(id(), ENGINE_VERSION, event, future ? now : time, now, entryOffset);
    if (offset < 0) {
      turn.notice(NoticeType.FLEET_CREATED, "The first event of this fleet has come.").send();
    }
    offset = entryOffset;
    context.changes().mark(Kind.HEADER, 0);
    boolean retry = recentIds.contains(event.id());
    if (batch.timesOutAt(entry, retry)) {
      batch.close();
      String message = "A batch was never ended. Leave out \"more\" on its last event.";
      turn.notice(NoticeType.BATCH_TIMED_OUT, message).send();
      if (event.more() && !retry) {
        planner.judge();
        decide(turn, decider);
      }
    }
    if (!retry) {
      if (future) {
        findings.tellFutureTime(time, turn);
      }
      admit(turn, future ? FleetClock.NONE : FleetClock.millis(time));
      batch.take(entry);
    }
    planner.judge();
    if (!batch.isOpen() && !entry.backlog()) {
      decide(turn, decider);
    } else if (!batch.isOpen()) {
      inventory.health().settle();
    }
    return turn;
  }

  private void admit(DecisionInProgress turn, long observedAt) {
    Event event = turn.event();
    Optional<String> fault = admission.findFault(event);
    if (fault.isPresent()) {
      String message = event.change().type().wireName() + " was not applied: " + fault.get() + ".";
      turn.notice(NoticeType.EVENT_REJECTED, message).send();
    } else {
      recentIds.add(event.id());
      updates.apply(turn, observedAt);
    }
  }

  private void decide(DecisionInProgress turn, Consumer<DecisionInProgress> decider) {
    findings.tell(turn);
    decider.accept(turn);
    inventory.health().settle();
  }

  /** Returns the servers, and the jobs where they are now, except those on unknown servers. */
  public Problem snapshot() {
    return planner.problems().snapshot();
  }

  /** Returns a job's latest load; none if the job is not known. */
  public Resources loadOf(String job) {
    JobEntry entry = inventory.job(job);
    return entry == null ? Resources.NONE : entry.load();
  }

  /**
   * Returns the verified repair of the snapshot under the policy, whatever waits or is under way.
   */
  public Repair repairNow(Backstops backstops) {
    return planner.repairNow(backstops);
  }

  /** Returns the fleet without its jobs, in time proportional to its servers and its plan. */
  public FleetView view() {
    return views.view(summary());
  }

  /** Returns a few figures, in constant time. */
  public FleetSummary summary() {
    return views.summary(offset, batch.isOpen());
  }

  /** Returns a fleet, not to be stored, that decides as this one would and shares no state. */
  public Fleet copy() {
    Fleet copy = new Fleet(id(), override, engine);
    copy.load(new SavedRecords(records()));
    return copy;
  }

  /**
   * Returns the whole state. This is the quick half of {@link #copy}, and {@link #restore} the
   * rest.
   */
  public List<StateRecord> records() {
    List<StateRecord> records = new ArrayList<>(context.changes().all(this::save));
    records.addAll(inventory.readings().pages());
    return records;
  }

  /**
   * Returns when a tick would next have something to do, or null for never. After backlog that is
   * at once, so that the fleet plans for the present.
   */
  public @Nullable Instant nextTimer() {
    FleetClock clock = context.clock();
    if (clock.isBehind()) {
      return clock.instant();
    }
    long next =
        batch.isOpen() ? batch.deadline() : Math.min(planner.nextTimer(), findings.nextTimer());
    return next == FleetClock.NEVER ? null : clock.instantOf(next);
  }

  /** Returns the records that have changed since the last call. */
  public List<StateChange> takeChanges() {
    List<StateChange> changes = new ArrayList<>(context.changes().take(this::save));
    changes.addAll(inventory.readings().takeChanges());
    return changes;
  }

  private @Nullable StateRecord save(StateKey key) {
    return switch (key.kind()) {
      case HEADER ->
          new Header(
              offset,
              context.clock().save(),
              batch.save(),
              lifecycle.save(),
              planner.saveRetry(),
              planner.advisor().save(),
              findings.save(),
              recentIds.count());
      case POLICY -> new StoredPolicy(context.policy().asPatch());
      case SERVER -> inventory.saveServer(key.index());
      case JOB -> inventory.saveJob(key.index());
      case READINGS, AMENDMENT -> throw new IllegalArgumentException(key + " is never marked");
      case MOVE, PLAN, PROPOSAL, PROGRESS -> lifecycle.save(key);
      case UNRESOLVED -> planner.saveReasons();
      case ADVICE -> planner.advisor().saveAdvice();
      case EVENT_IDS -> recentIds.save(key.index());
      case UNKNOWN_JOB -> findings.unknownJobs().save(key.index());
    };
  }

  private void load(SavedRecords saved) {
    saved
        .one(StoredPolicy.class)
        .ifPresent(stored -> context.setPolicy(context.policy().with(stored.policy())));
    Header header = saved.one(Header.class).orElse(null);
    if (header == null) {
      return;
    }
    offset = header.journalOffset();
    context.changes().mark(Kind.HEADER, 0);
    context.clock().restore(header.clock());
    batch.restore(header.batch());
    recentIds.restore(header.eventIds(), saved.all(EventIds.class));
    findings.restore(header.findings(), saved);
    inventory.restore(saved);
    lifecycle.restore(header.lifecycle(), saved);
    planner.restore(header, saved);
  }
}
