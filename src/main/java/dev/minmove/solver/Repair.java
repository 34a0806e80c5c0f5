package dev.minmove.solver;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The answer to a problem. When the status does not repair everything, the moves still repair what
 * they can and harm nothing.
 *
 * @param cost the sum of the move costs
 * @param lowerBound no full repair costs less
 * @param work the steps that the search took; the same problem with this work limit gives the same
 *     repair
 * @param moves in order of wave
 * @param relaxed the soft groups that yield; status and bound are about the problem without them
 * @param survival null unless it was asked for
 */
public record Repair(
    Status status,
    long cost,
    long lowerBound,
    long work,
    List<Move> moves,
    List<Unresolved> unresolved,
    List<String> relaxed,
    @Nullable Survival survival) {
  /** Copies the lists. */
  public Repair {
    moves = List.copyOf(moves);
    unresolved = List.copyOf(unresolved);
    relaxed = List.copyOf(relaxed);
  }

  /** A repair for which no group yields. */
  public Repair(
      Status status,
      long cost,
      long lowerBound,
      long work,
      List<Move> moves,
      List<Unresolved> unresolved) {
    this(status, cost, lowerBound, work, moves, unresolved, List.of(), null);
  }

  /** Returns this repair with other groups yielding. */
  public Repair withRelaxed(List<String> relaxed) {
    return new Repair(status, cost, lowerBound, work, moves, unresolved, relaxed, survival);
  }

  /** Returns this repair with what is known about losses. */
  public Repair withSurvival(@Nullable Survival survival) {
    return new Repair(status, cost, lowerBound, work, moves, unresolved, relaxed, survival);
  }
}
