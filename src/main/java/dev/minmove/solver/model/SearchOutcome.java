package dev.minmove.solver.model;

/**
 * Where a search leaves the jobs, and what it has proved.
 *
 * @param target each job's server, or {@link Instance#NOWHERE}. No job has lost its place, and one
 *     that has moved is on a server within capacity, where its own rules hold.
 * @param complete whether every server is legal and every job has a place
 * @param lowerBound no full repair costs less
 * @param infeasible whether it is proved that no full repair exists
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared; a list would box every entry.
public record SearchOutcome(int[] target, boolean complete, long lowerBound, boolean infeasible) {}
