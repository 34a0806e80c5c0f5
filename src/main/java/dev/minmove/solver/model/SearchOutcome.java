package dev.minmove.solver.model;

/**
 * Where a search leaves the jobs, and what it has proved.
 *
 * @param target each job's server, or {@link Instance#NOWHERE}. Only a legal server has gained a
 *     job, and no job has lost its place.
 * @param complete whether every server is legal and every job has a place
 * @param lowerBound no full repair costs less
 * @param infeasible whether it is proved that no full repair exists
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared; a list would box every entry.
public record SearchOutcome(int[] target, boolean complete, long lowerBound, boolean infeasible) {}
