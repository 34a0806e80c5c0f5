package dev.minmove.solver;

import org.jspecify.annotations.Nullable;

/**
 * Something that a partial repair leaves broken.
 *
 * @param server the server left broken; null for a job left without a place
 * @param job the job at the root of it, where there is one
 * @param reason what is short or in conflict, for a person to act on
 */
public record Unresolved(@Nullable String server, @Nullable String job, String reason) {}
