package dev.minmove.solver;

import org.jspecify.annotations.Nullable;

/**
 * One job changing servers. Waves count from 1 and run in order; the moves of one wave run at the
 * same time, and a live move holds its load on both servers until its wave ends.
 *
 * @param from null for a job that had no place
 * @param stopWave null for a live move; otherwise the job is stopped, and frees its source, at the
 *     start of this wave, and starts on its target in {@code wave}
 */
public record Move(
    String job, @Nullable String from, String to, int wave, @Nullable Integer stopWave) {}
