package dev.minmove.fleet.output;

/**
 * Where the wall clock ended a search, so that an audit can stop at the same step.
 *
 * @param search which of the searches for one journal entry, from 0
 */
public record SearchCut(int search, long work) {}
