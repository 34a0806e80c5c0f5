package dev.minmove.format.checkpoint;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** All of a checkpoint but its state. {@code Checkpoint.avsc} describes the fields. */
public record CheckpointHeader(
    String fleet,
    int journalPartition,
    long journalOffset,
    Instant time,
    String engineVersion,
    boolean inBacklog,
    @Nullable JournalStretch stretch) {}
