package dev.minmove.audit;

import dev.minmove.audit.history.Coverage;
import dev.minmove.audit.history.DecidedEntry;
import dev.minmove.audit.history.Difference;
import dev.minmove.audit.history.FleetStart;
import dev.minmove.audit.history.Item;
import dev.minmove.audit.history.RecordedInterruptions;
import dev.minmove.fleet.Fleet;
import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.fleet.output.Decision;
import dev.minmove.fleet.output.Notice;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.fleet.state.StateRecord;
import dev.minmove.format.InputException;
import dev.minmove.format.checkpoint.Checkpoint;
import dev.minmove.format.checkpoint.CheckpointHeader;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Checks one fleet's steps in order. After a difference its state is unknown, so it stops. */
final class FleetAudit {
  private final FleetStart start;
  private final Observer observer;
  private final RecordedInterruptions interruptions = new RecordedInterruptions();
  private final CheckpointCheck checkpointCheck;
  private final Verification verification;
  private final PlanTally plans = new PlanTally();
  private Fleet fleet;

  /** The latest engine that the record has named. An entry that led to nothing is its work too. */
  private @Nullable String engine;

  private @Nullable CheckpointHeader opening;
  private long lastOffset = -1;
  private long entries;
  private long notices;
  private long searchesCut;
  private long backlogEntries;
  private long checkpoints;
  private long entriesBeforeStart;

  FleetAudit(String id, Coverage coverage, Observer observer) {
    this.fleet = new Fleet(id);
    this.start = coverage.startOf(id);
    this.observer = observer;
    this.verification = new Verification(id);
    this.checkpointCheck = new CheckpointCheck(coverage.lacksCheckpoints());
  }

  FleetStart start() {
    return start;
  }

  boolean hasStarted() {
    return lastOffset >= 0;
  }

  /** Whether the daemon may have counted it among the fleets that it has no room for. */
  boolean isAbsent() {
    return !hasStarted() || fleet.isRemoved();
  }

  /**
   * Whether an entry, or a decision on it, is from before the start. If so, an entry is counted.
   */
  boolean skips(long offset, boolean entry) {
    boolean early = !hasStarted() && start.isAfter(offset);
    entriesBeforeStart += early && entry ? 1 : 0;
    return early;
  }

  /** Applies a step, and returns what is wrong with it. */
  Optional<String> check(DecidedEntry step) {
    if (step.offset() <= lastOffset) {
      return Optional.of("the entry is repeated or out of order: it follows offset " + lastOffset);
    }
    List<String> named = step.engineVersions();
    Optional<String> mislabelled = EngineVersions.findFault(named, engine);
    if (mislabelled.isPresent()) {
      return mislabelled;
    }
    String by =
        named.isEmpty() ? Objects.requireNonNullElse(engine, Fleet.ENGINE_VERSION) : named.get(0);
    Check check = by.equals(Fleet.ENGINE_VERSION) ? Check.RECOMPUTED : Check.VERIFIED;
    JournalEntry entry = interruptions.asApplied(step);
    Optional<String> fault = guarded(() -> decide(step, entry, by, check));
    if (fault.isEmpty()) {
      engine = by;
      checkpointCheck.passed(step, by);
      count(step, entry, check);
      observer.passed(step, fleet, check);
    }
    return fault;
  }

  private Optional<String> decide(DecidedEntry step, JournalEntry entry, String by, Check check) {
    Decision recorded = RecordedInterruptions.decision(step);
    return switch (check) {
      case RECOMPUTED ->
          Comparison.findDifference(
              recorded, fleet.apply(entry, step.offset(), RecordedInterruptions.backstops(step)));
      case VERIFIED ->
          EngineVersions.findAnachronism(step, by)
              .or(
                  () ->
                      verification.findFault(
                          recorded, fleet.follow(entry, step.offset(), recorded, by)));
    };
  }

  /** Starts from a checkpoint, or checks one that the audit has reached. Returns what is wrong. */
  Optional<String> check(Checkpoint checkpoint) {
    CheckpointHeader header = checkpoint.header();
    Optional<String> fault = guarded(() -> hasStarted() ? pass(checkpoint) : open(checkpoint));
    if (fault.isEmpty()) {
      engine = header.engineVersion();
      checkpointCheck.passed(header);
    }
    return fault.map(what -> "the checkpoint of " + header.time() + " is wrong: " + what);
  }

  private Optional<String> open(Checkpoint checkpoint) {
    CheckpointHeader header = checkpoint.header();
    Fleet held = Fleet.restore(fleet.id(), checkpoint.state().records());
    Optional<String> fault = CheckpointCheck.findFault(header, held);
    if (fault.isEmpty()) {
      fleet = held;
      opening = header;
      lastOffset = header.journalOffset();
      interruptions.resumeAt(header);
      observer.opened(header, fleet);
    }
    return fault;
  }

  private Optional<String> pass(Checkpoint checkpoint) {
    CheckpointHeader header = checkpoint.header();
    if (header.journalOffset() != lastOffset) {
      return Optional.of("it is out of place, after the entry at offset " + lastOffset);
    } else if (header.inBacklog() != interruptions.inBacklog()) {
      return Optional.of("it differs from the notices in whether a backlog is being caught up");
    }
    Optional<String> fault =
        EngineVersions.findFault(List.of(header.engineVersion()), engine)
            .or(() -> checkpointCheck.findBreak(header))
            .or(() -> compareState(checkpoint));
    checkpoints += fault.isEmpty() ? 1 : 0;
    return fault;
  }

  /**
   * What an earlier engine left can be followed only in part, so the audit goes on from its copy.
   */
  private Optional<String> compareState(Checkpoint checkpoint) {
    List<StateRecord> records = checkpoint.state().records();
    if (checkpoint.header().stretch() != null && fleet.engine().equals(Fleet.ENGINE_VERSION)) {
      return CheckpointCheck.findDifference(records, fleet);
    }
    Fleet followed = fleet;
    Fleet held = Fleet.restore(fleet.id(), records);
    fleet = held;
    return CheckpointCheck.findFault(checkpoint.header(), held)
        .or(() -> CheckpointCheck.findDifferenceInFacts(held, followed));
  }

  /** A forged plan or state may be one that the engine could never meet, and does not expect. */
  private static Optional<String> guarded(Supplier<Optional<String>> check) {
    try {
      return check.get();
    } catch (InputException e) {
      return Optional.of(String.valueOf(e.getMessage()));
    } catch (RuntimeException e) {
      return Optional.of("the engine cannot apply it (" + e + ")");
    }
  }

  /** Says what is wrong with a plan, notice or checkpoint that does not follow its entry. */
  String explain(Item.Placed stray) {
    String name =
        stray instanceof Item.Planned plan
            ? Comparison.name(plan.plan())
            : stray instanceof Item.Noticed notice
                ? Comparison.name(notice.notice())
                : "a checkpoint";
    return name
        + (stray.journalOffset() <= lastOffset
            ? " is extra or out of order: it comes after the entry at offset " + lastOffset
            : " is on record, but the entry that led to it is missing or out of order");
  }

  FleetResult result(@Nullable Difference difference) {
    return new FleetResult(
        fleet.id(),
        entries,
        notices,
        plans.runs(),
        searchesCut,
        backlogEntries,
        checkpoints,
        new FleetResult.Opening(start.reason(), opening, entriesBeforeStart),
        difference);
  }

  private void count(DecidedEntry step, JournalEntry applied, Check check) {
    lastOffset = step.offset();
    entries++;
    backlogEntries += applied.backlog() ? 1 : 0;
    for (Notice notice : step.recorded().notices()) {
      notices++;
      searchesCut += notice.type() == NoticeType.SEARCH_CUT ? 1 : 0;
    }
    step.plansAndProposals().forEach(plan -> plans.add(plan, check));
  }
}
