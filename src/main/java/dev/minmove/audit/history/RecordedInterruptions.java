package dev.minmove.audit.history;

import dev.minmove.fleet.Backstops;
import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.fleet.output.Decision;
import dev.minmove.fleet.output.Notice;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.fleet.output.SearchCut;
import dev.minmove.format.checkpoint.CheckpointHeader;
import dev.minmove.solver.Backstop;
import java.util.EnumSet;
import java.util.Set;

/**
 * What the daemon's clock did to one fleet, read back from the notices in which the daemon wrote it
 * down. These can only hold a search back; they cannot make it return a repair that is unsafe.
 */
public final class RecordedInterruptions {
  private static final Set<NoticeType> FROM_DAEMON =
      EnumSet.of(NoticeType.BACKLOG_STARTED, NoticeType.BACKLOG_ENDED);

  private boolean inBacklog;

  /** Whether a notice has said that entries are backlog, and none that this has ended. */
  public boolean inBacklog() {
    return inBacklog;
  }

  /** Goes on from a checkpoint. */
  public void resumeAt(CheckpointHeader checkpoint) {
    inBacklog = checkpoint.inBacklog();
  }

  /** Returns the entry as the daemon applied it. To be called for each step, in order. */
  public JournalEntry asApplied(DecidedEntry step) {
    for (Notice notice : step.recorded().notices()) {
      if (FROM_DAEMON.contains(notice.type())) {
        inBacklog = notice.type() == NoticeType.BACKLOG_STARTED;
      }
    }
    return inBacklog ? asBacklog(step.entry()) : step.entry();
  }

  /** Returns an entry that is applied like this one, but leads to no plan and fires no timer. */
  public static JournalEntry asBacklog(JournalEntry entry) {
    return new JournalEntry(entry.event(), entry.arrival(), entry.origin(), /* backlog= */ true);
  }

  /** Returns backstops that end each search at the step at which the wall clock ended it. */
  public static Backstops backstops(DecidedEntry step) {
    return (search, timeLimit) -> {
      for (Notice notice : step.recorded().notices()) {
        SearchCut cut = notice.searchCut();
        if (cut != null && cut.search() == search) {
          return work -> work >= cut.work();
        }
      }
      return Backstop.NEVER;
    };
  }

  /** Returns the part of the record that the state machine wrote, and not the daemon around it. */
  public static Decision decision(DecidedEntry step) {
    return new Decision(
        step.recorded().plans(),
        step.recorded().notices().stream()
            .filter(notice -> !FROM_DAEMON.contains(notice.type()))
            .toList());
  }
}
