package dev.minmove.connect.executor;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toSet;

import dev.minmove.connect.executor.Platform.Stopping;
import dev.minmove.solver.Move;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Whether a platform can make a plan's stops in time. One that stops a job only within its move
 * frees the source when that move ends, so whatever enters there has to wait for it.
 */
final class StopSupport {
  private final Map<Move, Stopping> ways;
  private final Map<Move, String> impossible = new LinkedHashMap<>();

  /**
   * Judges a plan.
   *
   * @param moves those that are still to be begun
   * @param ways of those among them that have a stop
   */
  StopSupport(List<Move> moves, Map<Move, Stopping> ways) {
    this.ways = ways;
    Map<String, List<Move>> byTarget = moves.stream().collect(groupingBy(Move::to));
    for (Move move : moves) {
      if (ways.get(move) == Stopping.NEVER) {
        impossible.put(move, "this executor cannot stop it");
      } else if (ways.get(move) == Stopping.WITHIN_MOVE
          && byTarget.getOrDefault(move.from(), List.of()).stream()
              .anyMatch(other -> entersDuringStop(other, move))) {
        impossible.put(move, "this executor cannot stop it before its own move");
      }
    }
    moves.stream().collect(groupingBy(Move::wave)).values().forEach(this::refuseCircles);
  }

  /** Returns the moves whose stops cannot be made, each with the reason. */
  Map<Move, String> impossible() {
    return impossible;
  }

  boolean stopsSeparately(Move move) {
    return ways.get(move) == Stopping.SEPARATELY;
  }

  /** Returns those of a wave's unfinished moves whose targets wait for none of the others. */
  List<Move> withRoom(List<Move> unfinished) {
    Set<String> notYetFreed =
        unfinished.stream()
            .filter(move -> ways.get(move) == Stopping.WITHIN_MOVE)
            .map(Move::from)
            .collect(toSet());
    return unfinished.stream().filter(move -> !notYetFreed.contains(move.to())).toList();
  }

  private static boolean entersDuringStop(Move other, Move stopped) {
    return other.wave() >= Objects.requireNonNull(stopped.stopWave())
        && other.wave() < stopped.wave();
  }

  private void refuseCircles(List<Move> wave) {
    List<Move> waiting = new ArrayList<>(wave);
    for (boolean progress = true; progress; ) {
      progress = waiting.removeAll(Set.copyOf(withRoom(waiting)));
    }
    waiting.stream()
        .filter(move -> ways.get(move) == Stopping.WITHIN_MOVE)
        .forEach(move -> impossible.put(move, "this executor cannot stop it before its own move"));
  }
}
