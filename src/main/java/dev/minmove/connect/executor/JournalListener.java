package dev.minmove.connect.executor;

import dev.minmove.connect.executor.MoveAttempt.Phase;
import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.solver.Move;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Learns from the journal which of the executor's reports the daemon has, and what others say of
 * its moves: a webhook's receiver, a feed, or somebody who moved a job by hand. Hearing an entry
 * twice changes nothing.
 */
final class JournalListener {
  private final ExecutorParts parts;

  JournalListener(ExecutorParts parts) {
    this.parts = parts;
  }

  void hear(JournalEntry entry, long offset, @Nullable PlanProgress plan) {
    parts.heardThrough = Math.max(parts.heardThrough, offset);
    Change change = entry.event().change();
    String id = entry.event().id();
    if (change instanceof Change.MoveCompleted report) {
      reported(report.job(), id, Phase.COMPLETED, offset, plan);
    } else if (change instanceof Change.MoveFailed report) {
      // The failure of an earlier plan's move is no reason to give up one that was never begun.
      boolean newest = plan != null && plan.id().equals(report.plan());
      reported(report.job(), id, Phase.FAILED, offset, newest ? plan : null);
    } else if (change instanceof Change.JobSet set && isOurs(id)) {
      reported(set.job(), id, Phase.COMPLETED, offset, null);
    } else if (plan != null && change instanceof Change.JobSet set && set.server() != null) {
      Instant time = Objects.requireNonNullElse(entry.event().time(), entry.arrival());
      if (time.isAfter(plan.issuedAt())) {
        seen(set.job(), set.server(), offset, plan);
      }
    }
  }

  private static boolean isOurs(@Nullable String id) {
    return id != null && id.startsWith(MoveAttempt.ID_PREFIX);
  }

  private void reported(
      String job, @Nullable String id, Phase phase, long offset, @Nullable PlanProgress plan) {
    if (id == null || !isOurs(id)) {
      MoveAttempt attempt = concerned(job, offset, plan);
      if (attempt != null) {
        parts.reports.endedElsewhere(attempt, phase, offset);
      }
      return;
    }
    for (MoveAttempt attempt : List.copyOf(parts.memory.attemptsOf(job))) {
      if (!id.startsWith(attempt.order().attempt())) {
        continue;
      }
      if (attempt.isOpen()) {
        parts.reports.endedElsewhere(attempt, phase, offset);
      } else if (attempt.phase() == phase
          && attempt.heardAt() == MoveAttempt.UNHEARD
          && (phase != Phase.FAILED || id.equals(attempt.failureId()))) {
        parts.memory.put(attempt.heard(offset));
      }
    }
  }

  private void seen(String job, String server, long offset, PlanProgress plan) {
    if (server.equals(parts.memory.stoppedOn(job))) {
      return;
    }
    MoveAttempt attempt = concerned(job, offset, plan);
    if (attempt != null && attempt.order().to().equals(server)) {
      parts.reports.endedElsewhere(attempt, Phase.COMPLETED, offset);
    } else if (attempt == null || !server.equals(attempt.order().from())) {
      parts.memory.forgetStop(job);
    }
  }

  /** Returns the move that news of a job is about: the one under way, or else its first. */
  private @Nullable MoveAttempt concerned(String job, long offset, @Nullable PlanProgress plan) {
    MoveAttempt open = parts.memory.openAttempt(job);
    if (open != null) {
      return offset > open.since() ? open : null;
    }
    if (plan == null || offset <= plan.journalOffset() || plan.movesOf(job).isEmpty()) {
      return null;
    }
    Move first = plan.movesOf(job).get(0);
    return plan.attempt(first) == null ? parts.attempt(plan, first) : null;
  }
}
