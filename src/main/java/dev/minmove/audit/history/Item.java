package dev.minmove.audit.history;

import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.fleet.output.Notice;
import dev.minmove.fleet.output.Plan;
import dev.minmove.format.checkpoint.Checkpoint;
import dev.minmove.format.checkpoint.CheckpointHeader;

/** One record of a history. */
public sealed interface Item {
  /** A record that belongs to one fleet and one place in its journal. */
  sealed interface Placed extends Item {
    String fleet();

    long journalOffset();
  }

  /** A record of the journal. */
  record Journaled(long journalOffset, JournalEntry entry) implements Placed {
    @Override
    public String fleet() {
      return entry.event().fleet();
    }
  }

  /** A record of the plans topic. */
  record Planned(Plan plan) implements Placed {
    @Override
    public String fleet() {
      return plan.fleet();
    }

    @Override
    public long journalOffset() {
      return plan.journalOffset();
    }
  }

  /** A record of the notices topic. */
  record Noticed(Notice notice) implements Placed {
    @Override
    public String fleet() {
      return notice.fleet();
    }

    @Override
    public long journalOffset() {
      return notice.journalOffset();
    }
  }

  /** A checkpoint, with its parts joined. */
  record Checkpointed(Checkpoint checkpoint) implements Placed {
    public CheckpointHeader header() {
      return checkpoint.header();
    }

    @Override
    public String fleet() {
      return header().fleet();
    }

    @Override
    public long journalOffset() {
      return header().journalOffset();
    }
  }

  /** A record in one of the four topics that is not what the topic should hold. */
  record Unreadable(Position position, String reason) implements Item {}
}
