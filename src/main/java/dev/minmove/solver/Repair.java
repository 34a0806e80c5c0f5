package dev.minmove.solver;

import java.util.List;

/**
 * The answer to a problem. When the status does not repair everything, the moves still repair what
 * they can and harm nothing.
 *
 * @param cost the sum of the move costs
 * @param lowerBound no full repair costs less
 * @param work the steps that the search took; the same problem with this work limit gives the same
 *     repair
 * @param moves in order of wave
 */
public record Repair(
    Status status,
    long cost,
    long lowerBound,
    long work,
    List<Move> moves,
    List<Unresolved> unresolved) {
  /** Copies the lists. */
  public Repair {
    moves = List.copyOf(moves);
    unresolved = List.copyOf(unresolved);
  }
}
