package dev.minmove.fleet.state;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.PolicyPatch;
import dev.minmove.fleet.output.Notice;
import dev.minmove.fleet.output.Plan;
import dev.minmove.fleet.view.PlanState;
import dev.minmove.solver.Job;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import dev.minmove.solver.ServerState;
import dev.minmove.solver.Unresolved;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One immutable piece of a fleet's state. The Avro schema for stored state has a record of the same
 * name for each, and describes the fields.
 */
public sealed interface StateRecord {
  /** The counters and timers that nearly every entry changes. */
  record Header(
      long journalOffset,
      ClockState clock,
      BatchState batch,
      LifecycleState lifecycle,
      RetryState retry,
      AdvisorState advisor,
      FindingsState findings,
      long eventIds,
      String engine,
      boolean removed)
      implements StateRecord {}

  /** The policy, with every field named. */
  record StoredPolicy(PolicyPatch policy) implements StateRecord {}

  /** A server, or the name of one that only jobs have mentioned. */
  record StoredServer(
      int slot,
      String id,
      boolean known,
      Resources capacity,
      ServerState state,
      Map<String, String> labels,
      long hotSince,
      StoredTimes times,
      List<String> sources,
      boolean untold,
      @Nullable Change described)
      implements StateRecord {
    /** Returns the server with all its fields. */
    public Server toServer() {
      Server plain = new Server(id, capacity, state, labels);
      return described instanceof Change.ServerSet set ? set.applyTo(plain) : plain;
    }
  }

  /** A job without its load, which changes far more often. */
  record StoredJob(
      int slot,
      String id,
      int server,
      boolean pinned,
      int moveCost,
      @Nullable String antiAffinity,
      Map<String, String> requires,
      long movedAt,
      boolean stopped,
      int untold,
      List<String> sources,
      @Nullable MoveHistory moved,
      @Nullable Change described)
      implements StateRecord {
    /** Most jobs have only the rules that have fields here. Any other is kept as its event. */
    public static StoredJob of(
        int slot,
        Job job,
        int server,
        long movedAt,
        boolean stopped,
        int untold,
        List<String> sources,
        @Nullable MoveHistory moved) {
      Job plain =
          new Job(
              job.id(),
              job.load(),
              null,
              job.pinned(),
              job.moveCost(),
              job.antiAffinity(),
              job.requires());
      return new StoredJob(
          slot,
          job.id(),
          server,
          job.pinned(),
          job.moveCost(),
          job.antiAffinity(),
          job.requires(),
          movedAt,
          stopped,
          untold,
          sources,
          moved,
          plain.equals(job) ? null : Change.JobSet.of(job));
    }

    /** Returns the job with all its rules, and no load or server. */
    public Job toJob() {
      Job plain = new Job(id, Resources.NONE, null, pinned, moveCost, antiAffinity, requires);
      return described instanceof Change.JobSet set ? set.applyTo(plain) : plain;
    }
  }

  /** A group, or the name of one that only jobs have mentioned. */
  record StoredGroup(
      int slot,
      String id,
      @Nullable Change described,
      StoredTimes times,
      boolean yields,
      boolean told)
      implements StateRecord {}

  /** When the soft groups that yield are next tried again. */
  record YieldState(long since, boolean stale) implements StateRecord {}

  /** The loads of some jobs: a page of neighbouring slots, or an amendment to the pages. */
  record Readings(
      boolean amendment,
      int index,
      List<Integer> slots,
      List<String> resources,
      List<Long> amounts,
      List<Long> readAt,
      List<Long> heardAt,
      List<Long> eachReadAt,
      List<Float> history)
      implements StateRecord, JobPage {}

  /** When the facts about some jobs were observed, in pages and amendments as their loads are. */
  record JobTimes(
      boolean amendment,
      int index,
      List<Integer> slots,
      List<StoredTimes> distinct,
      List<Integer> chosen)
      implements StateRecord, JobPage {}

  /** When each fact about a server or job was observed. */
  record StoredTimes(List<String> facts, List<Long> times) {}

  /** Where a moved job came from, and how often something else has put it back. */
  record MoveHistory(@Nullable String cameFrom, int returns, long restsUntil) {}

  /** A server, job or group that was removed, which no older event may bring back. */
  record Removal(int slot, long sequence, String kind, String id, long observedAt, long storedAt)
      implements StateRecord {}

  /** The latest answer to whether the fleet survives a loss, and the notice that told of it. */
  record StandingSurvival(Notice notice, int losses, List<StoredLoss> fails, List<String> undecided)
      implements StateRecord {}

  /** A loss that the fleet would not survive. */
  record StoredLoss(String domain, String reason) {}

  /** A move that is planned, holds room, or is remembered for a late report. */
  record StoredMove(
      int slot,
      long sequence,
      int job,
      @Nullable String from,
      String to,
      int wave,
      int stopWave,
      MoveState state,
      boolean begun,
      long firstPlan,
      long lastPlan,
      long sharedPlan,
      int position,
      long deadline,
      long endedAt,
      long overruledAt,
      long plannedAt,
      long doubtedAt,
      boolean stopBegun)
      implements StateRecord {}

  /** A plan with a slice of its moves and of what it leaves unresolved. */
  record PlanPage(boolean proposal, int page, Plan plan) implements StateRecord {}

  /** What has become of the published plan. */
  record Progress(PlanState state, long issuedAt, List<Long> completed, List<Long> failed)
      implements StateRecord {}

  /** The first reasons that the latest search gave. */
  record Reasons(List<Unresolved> reasons) implements StateRecord {}

  /** The notice that carried the advice which stands. */
  record StandingAdvice(Notice notice) implements StateRecord {}

  /** A page of the ring of remembered event ids. */
  record EventIds(int page, List<Long> hashes) implements StateRecord {}

  /** A job that is not in the fleet, for which a reading has come. */
  record UnknownJob(int slot, String id, boolean told) implements StateRecord {}

  /** Part of the header. */
  record ClockState(long wall, long elapsed, boolean behind) {}

  /** Part of the header. */
  record BatchState(long openedAt, long extendedAt, List<OpenBatch> named, long heldSince) {}

  /** The open batch of one source. */
  record OpenBatch(String source, long openedAt, long extendedAt) {}

  /** Part of the header. */
  record LifecycleState(
      long plans,
      long moves,
      int reportedWave,
      long deadline,
      @Nullable String revision,
      @Nullable ProposalState proposal) {}

  /** Part of the header. */
  record ProposalState(
      PlanState state,
      long issuedAt,
      long deadline,
      boolean approved,
      boolean rejected,
      boolean outdated,
      @Nullable String flaw) {}

  /** Part of the header. */
  record RetryState(
      boolean stuck,
      RetryUrgency stir,
      long retryAt,
      int waits,
      int hurried,
      Resources lowestLoad,
      int rounds,
      long roundAt,
      boolean deferred) {}

  /** Part of the header. */
  record AdvisorState(
      boolean unrepairable,
      boolean serversChanged,
      long underusedSince,
      boolean survivalStale,
      long survivalDueAt) {}

  /** Part of the header. */
  record FindingsState(
      List<Long> quietAt,
      List<String> unknownResources,
      long unknownJobsSince,
      List<String> commonResources) {}
}
