package dev.minmove.connect.executor;

import dev.minmove.connect.executor.MoveAttempt.Phase;
import dev.minmove.fleet.output.Plan;
import dev.minmove.solver.Move;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How far a plan has come, as the executor's memory tells. A move counts if the plan was made
 * before its end reached the journal. So a successor that repeats a move which has just ended, and
 * an executor that takes a plan over, are the same case.
 */
final class PlanProgress {
  static final int NO_WAVE = Integer.MAX_VALUE;

  private final Plan plan;
  private final Instant issuedAt;
  private final ExecutorMemory memory;
  private final List<Move> moves;
  private final Map<String, List<Move>> byJob = new HashMap<>();
  private final Set<String> unresolved = new HashSet<>();
  private Instant aliveUntil;

  PlanProgress(Plan plan, Instant issuedAt, ExecutorMemory memory) {
    this.plan = plan;
    this.issuedAt = issuedAt;
    this.memory = memory;
    moves = plan.repair().moves().stream().sorted(Comparator.comparingInt(Move::wave)).toList();
    moves.forEach(move -> byJob.computeIfAbsent(move.job(), job -> new ArrayList<>()).add(move));
    plan.repair().unresolved().forEach(left -> unresolved.add(left.job()));
    ExecutorMemory.FollowedPlan before = memory.followed();
    aliveUntil =
        before != null && before.id().equals(plan.id()) && before.issuedAt().equals(issuedAt)
            ? before.aliveUntil()
            : plan.expiresAt();
  }

  String id() {
    return plan.id();
  }

  Instant issuedAt() {
    return issuedAt;
  }

  long journalOffset() {
    return plan.journalOffset();
  }

  /** Returns the moves in the order of their waves. */
  List<Move> moves() {
    return moves;
  }

  List<Move> movesOf(String job) {
    return byJob.getOrDefault(job, List.of());
  }

  boolean holds(String job, String to) {
    return movesOf(job).stream().anyMatch(move -> move.to().equals(to));
  }

  boolean names(String job) {
    return byJob.containsKey(job) || unresolved.contains(job);
  }

  /** Returns whether the plan was made in the knowledge of how an attempt ended. */
  boolean knowsEndOf(MoveAttempt attempt) {
    return attempt.heardAt() <= plan.journalOffset();
  }

  @Nullable MoveAttempt attempt(Move move) {
    MoveAttempt attempt = memory.attempt(move.job(), move.to());
    return attempt == null || knowsEndOf(attempt) ? null : attempt;
  }

  boolean isIn(Phase phase, Move move) {
    MoveAttempt attempt = attempt(move);
    return attempt != null && attempt.phase() == phase;
  }

  /** Returns the first wave that is not complete, or {@link #NO_WAVE}. */
  int reachedWave() {
    return moves.stream()
        .filter(move -> !isIn(Phase.COMPLETED, move))
        .mapToInt(Move::wave)
        .findFirst()
        .orElse(NO_WAVE);
  }

  /** Returns the moves that were never begun, and that the daemon may take to be under way. */
  List<Move> awaitedInVain() {
    int reported =
        moves.stream().filter(move -> attempt(move) != null).mapToInt(Move::wave).max().orElse(0);
    int wave = Math.max(reported, reachedWave());
    return moves.stream().filter(move -> move.wave() <= wave && attempt(move) == null).toList();
  }

  boolean isAlive(Instant now) {
    return now.isBefore(aliveUntil);
  }

  /** Returns whether it has moves left that may be begun. */
  boolean goesOn(Instant now) {
    return isAlive(now)
        && reachedWave() != NO_WAVE
        && moves.stream().noneMatch(move -> isIn(Phase.FAILED, move));
  }

  /** Returns the policy's {@code planTimeout}, or a little less. */
  Duration timeout() {
    return Duration.between(issuedAt, plan.expiresAt());
  }

  /** Gives it another timeout, as the daemon does for each report. */
  void reported(Instant now) {
    if (isAlive(now) && now.isAfter(issuedAt)) {
      aliveUntil = now.plus(timeout());
    }
  }

  void remember() {
    memory.follow(new ExecutorMemory.FollowedPlan(plan.id(), issuedAt, aliveUntil));
  }
}
