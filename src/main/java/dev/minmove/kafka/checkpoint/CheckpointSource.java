package dev.minmove.kafka.checkpoint;

import dev.minmove.fleet.state.StateRecord;
import dev.minmove.fleet.view.FleetSummary;
import java.util.List;

/** A fleet as its task holds it. Asked only by the stream thread, between two entries. */
public interface CheckpointSource {
  String id();

  FleetSummary summary();

  /** Whether it was given up, and only what keeps its plan ids from repeating is left. */
  boolean isRemoved();

  /** Returns the whole state, in records that never change. */
  List<StateRecord> records();

  /** Whether a notice has said that its entries are backlog, and none that this has ended. */
  boolean inBacklog();
}
