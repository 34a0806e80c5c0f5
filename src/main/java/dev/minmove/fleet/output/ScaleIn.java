package dev.minmove.fleet.output;

import java.util.List;

/**
 * Servers that a fleet can do without.
 *
 * @param cost what emptying them costs
 */
public record ScaleIn(List<String> servers, int moves, long cost, String summary) {}
