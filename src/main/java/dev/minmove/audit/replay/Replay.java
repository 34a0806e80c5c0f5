package dev.minmove.audit.replay;

import dev.minmove.audit.history.Coverage;
import dev.minmove.audit.history.DecidedEntries;
import dev.minmove.audit.history.DecidedEntry;
import dev.minmove.audit.history.History;
import dev.minmove.audit.history.Item;
import dev.minmove.audit.history.Position;
import dev.minmove.audit.history.RecordedInterruptions;
import dev.minmove.fleet.Backstops;
import dev.minmove.fleet.Fleet;
import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.ExecutionMode;
import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.fleet.event.Policy;
import dev.minmove.fleet.event.PolicyPatch;
import dev.minmove.fleet.output.Decision;
import dev.minmove.fleet.output.Notice;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.format.InputException;
import dev.minmove.format.Text;
import dev.minmove.format.checkpoint.CheckpointHeader;
import dev.minmove.solver.Problem;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;

/** One pass of a history's journal through the state machine. Memory follows the fleets alone. */
public final class Replay {
  /** The notices that say that part of the log had no effect, as when an id is misspelt. */
  private static final Set<NoticeType> LEFT_OUT =
      EnumSet.of(
          NoticeType.READING_FOR_UNKNOWN_JOB,
          NoticeType.JOB_WITHOUT_LOAD,
          NoticeType.JOB_ON_UNKNOWN_SERVER,
          NoticeType.UNKNOWN_RESOURCE);

  private static final class Track {
    final Fleet fleet;
    final ReplaySummary summary;
    final RecordedInterruptions interruptions = new RecordedInterruptions();
    final Map<NoticeType, String> firstLeftOut = new EnumMap<>(NoticeType.class);
    boolean reported;
    long expired;
    long rejected;

    Track(Fleet fleet) {
      this.fleet = fleet;
      this.summary = new ReplaySummary(fleet.id());
    }
  }

  private final ReplayOptions options;
  private final Coverage coverage;
  private final SortedMap<String, Track> tracks = new TreeMap<>();
  private final Set<String> stopped = new HashSet<>();
  private final Set<String> warnings = new LinkedHashSet<>();

  private Replay(ReplayOptions options, Coverage coverage) {
    this.coverage = coverage;
    this.options = options;
  }

  /** Replays a history, and hands on each decision that is not empty. */
  public static Replay run(History history, ReplayOptions options, Consumer<Decision> decisions) {
    Replay replay = new Replay(options, history.coverage());
    for (Position start : replay.coverage.deletedBefore()) {
      replay.warnings.add("fleets may be incomplete: Kafka held nothing before " + start);
    }
    DecidedEntries steps = new DecidedEntries(history, replay::open);
    for (DecidedEntry step = steps.next(); step != null; step = steps.next()) {
      if (replay.takes(step)) {
        Decision decision = replay.apply(step);
        if (!decision.plans().isEmpty() || !decision.notices().isEmpty()) {
          decisions.accept(decision);
        }
      } else if (options.fleet() != null && !replay.stopped.isEmpty()) {
        break;
      }
    }
    return replay;
  }

  /** Returns a summary for each fleet that had an entry, in order of id. */
  public List<ReplaySummary> summaries() {
    return tracks.values().stream().map(track -> track.summary).toList();
  }

  /** Returns one of those fleets as the replay left it. */
  public Problem snapshot(String fleet) {
    return Objects.requireNonNull(tracks.get(fleet)).fleet.snapshot();
  }

  /** Returns what makes the result less than it seems; a sentence each. */
  public List<String> warnings() {
    List<String> all = new ArrayList<>(warnings);
    for (Track track : tracks.values()) {
      String fleet = "fleet " + track.fleet.id();
      if (track.fleet.summary().batchOpen() && !stopped.contains(track.fleet.id())) {
        all.add(fleet + " ends in a batch that was never planned for; end it with a Tick");
      }
      if (track.expired > 0 && !track.reported) {
        all.add(
            "%s: the log reports on no move, so %s expired; --policy execution=ASSUMED takes moves as made"
                .formatted(fleet, Text.count(track.expired, "plan")));
      }
      track.firstLeftOut.forEach(
          (type, message) -> all.add(fleet + ", first " + type + ": " + message));
      if (track.rejected > 0) {
        all.add(
            fleet + " rejected " + Text.count(track.rejected, "event") + "; its notices say why");
      }
    }
    return all;
  }

  /** Starts a fleet from the checkpoint that its record starts with. Later ones are ignored. */
  private void open(Item stray) {
    if (!(stray instanceof Item.Checkpointed opening)
        || !coverage.startOf(opening.fleet()).isOpenedBy(opening)
        || !isSelected(opening.fleet())) {
      return;
    }
    CheckpointHeader header = opening.header();
    Fleet fleet;
    try {
      fleet =
          Fleet.restore(header.fleet(), opening.checkpoint().state().records(), options.policy());
    } catch (RuntimeException e) {
      throw new InputException(
          "the checkpoint of fleet %s cannot be read: %s"
              .formatted(Text.quote(header.fleet()), e.getMessage()),
          e);
    }
    if ((options.until() != null && fleet.summary().clock().isAfter(options.until()))
        || (options.untilOffset() != null && header.journalOffset() >= options.untilOffset())) {
      stopped.add(header.fleet());
    } else {
      Track track = new Track(fleet);
      track.interruptions.resumeAt(header);
      tracks.put(header.fleet(), track);
    }
  }

  private boolean isSelected(String fleet) {
    return options.fleet() == null || options.fleet().equals(fleet);
  }

  private boolean takes(DecidedEntry step) {
    if (!isSelected(step.fleet())
        || step.offset() <= coverage.startOf(step.fleet()).checkpoint()
        || step.has(NoticeType.FLEET_REFUSED)) {
      return false;
    }
    if ((options.until() != null && step.entry().arrival().isAfter(options.until()))
        || (options.untilOffset() != null && step.offset() > options.untilOffset())) {
      stopped.add(step.fleet());
    }
    return !stopped.contains(step.fleet());
  }

  private Decision apply(DecidedEntry step) {
    PolicyPatch policy = options.policy();
    Track track =
        tracks.computeIfAbsent(
            step.fleet(), id -> new Track(policy == null ? new Fleet(id) : new Fleet(id, policy)));
    JournalEntry entry = track.interruptions.asApplied(step);
    if (options.untilOffset() != null && step.offset() == options.untilOffset()) {
      entry = RecordedInterruptions.asBacklog(entry);
    }
    boolean report = isReport(entry.event().change());
    track.reported |= report;
    if (policy != null && report) {
      // The report is about a plan of the log's own policy, whose id may name another plan here.
      if (Policy.DEFAULT.with(policy).execution() == ExecutionMode.ASSUMED) {
        return Decision.NOTHING;
      }
      warnings.add(
          "the log reports on the plans of its own policy; to compare policies, add --policy execution=ASSUMED");
    }
    // A recorded cut counts the steps of one particular search.
    boolean sameSearch =
        policy == null && step.engineVersions().equals(List.of(Fleet.ENGINE_VERSION));
    Decision decision =
        track.fleet.apply(
            entry,
            step.offset(),
            sameSearch ? RecordedInterruptions.backstops(step) : Backstops.NEVER);
    track.summary.add(decision, track.fleet.summary());
    for (Notice notice : decision.notices()) {
      track.expired += notice.type() == NoticeType.PLAN_EXPIRED ? 1 : 0;
      track.rejected += notice.type() == NoticeType.EVENT_REJECTED ? 1 : 0;
      if (LEFT_OUT.contains(notice.type())) {
        track.firstLeftOut.putIfAbsent(notice.type(), notice.message());
      }
    }
    return decision;
  }

  private static boolean isReport(Change change) {
    return change instanceof Change.MoveCompleted || change instanceof Change.MoveFailed;
  }
}
