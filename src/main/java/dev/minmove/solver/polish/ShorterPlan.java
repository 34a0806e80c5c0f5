package dev.minmove.solver.polish;

import dev.minmove.solver.model.SeededRandom;
import dev.minmove.solver.waves.PendingMoves;
import dev.minmove.solver.waves.PlanLength;
import dev.minmove.solver.waves.Timetable;
import java.util.function.BooleanSupplier;

/**
 * A random walk over repairs of equal cost and their waves, along the lines of moves that wait for
 * each other. A trade of targets between two lines evens out their lengths, and one between a line
 * and a cycle does away with the cycle's stop.
 */
final class ShorterPlan {
  /** The rise in the sum of squared waves that is typically allowed, for each wave of the plan. */
  private static final double RESTLESSNESS = 0.5;

  /** The latest of this many moves is taken for the end of a long line. */
  private static final int CONTESTANTS = 8;

  /** Each wave that is saved takes up to about this many times the work of all before it. */
  private static final int GROWTH_OF_PATIENCE = 3;

  private final Timetable table;
  private final EndState state;
  private final PendingMoves routes;
  private final SeededRandom random = new SeededRandom(1);
  private final RandomChanges changes;
  private int cursor;

  ShorterPlan(Timetable table, EndState state) {
    this.table = table;
    this.state = state;
    routes = table.routes();
    changes = new RandomChanges(state, random);
  }

  /** Shortens the time spent stopped, at any price in waves. */
  void shortenStops(long patience, BooleanSupplier mayGoOn) {
    long giveUpAt = state.work() + patience;
    while (table.length().wavesStopped() > 0 && state.work() < giveUpAt && mayGoOn.getAsBoolean()) {
      long before = table.length().wavesStopped();
      table.demand(true, 4 * latenessAllowed());
      if (random.below(3) == 0) {
        vary(random.below(routes.size()));
      } else {
        varyNearAStop();
      }
      giveUpAt = table.length().wavesStopped() < before ? state.work() + patience : giveUpAt;
    }
  }

  /**
   * Shortens the plan, and its stops where it can. Its patience grows with the work that has paid,
   * from {@code atFirst} up to {@code most}.
   */
  void shorten(long atFirst, long most, BooleanSupplier mayGoOn) {
    long giveUpAt = state.work() + Math.min(atFirst, most);
    while (table.length().waves() > 1 && state.work() < giveUpAt && mayGoOn.getAsBoolean()) {
      PlanLength before = table.length();
      table.demand(false, latenessAllowed());
      if (before.wavesStopped() > 0 && random.below(3) == 0) {
        varyNearAStop();
      } else {
        vary(random.below(4) == 0 ? random.below(routes.size()) : aheadOf(lateMove()));
      }
      if (table.length().compareTo(before) != 0) {
        giveUpAt = state.work() + Math.min(most, atFirst + GROWTH_OF_PATIENCE * state.work());
      }
    }
  }

  /** Mostly little, and now and then much. */
  private double latenessAllowed() {
    double chance = random.fraction();
    return RESTLESSNESS * table.length().waves() * chance / (1.05 - chance);
  }

  private int lateMove() {
    int latest = random.below(routes.size());
    for (int i = 1; i < CONTESTANTS; i++) {
      int move = random.below(routes.size());
      latest = table.wave(move) > table.wave(latest) ? move : latest;
    }
    state.spend(CONTESTANTS);
    return latest;
  }

  /** Returns a move in the line that this one waits for, or this one. */
  private int aheadOf(int last) {
    int move = last;
    for (int steps = random.below(table.wave(last)); steps > 0; steps--) {
      int next = table.awaitedBy(move, random.below(Timetable.RANKS));
      if (next < 0) {
        break;
      }
      move = next;
    }
    return move;
  }

  private void varyNearAStop() {
    do {
      cursor = cursor + 1 == routes.size() ? 0 : cursor + 1;
      state.spend(cursor % 4 == 0 ? 1 : 0);
    } while (table.wavesStopped(cursor) == 0);
    int stopped = cursor;
    int stopWave = table.wave(stopped) + 1 - table.wavesStopped(stopped);
    int move = aheadOf(stopped);
    switch (random.below(12)) {
      case 0 -> table.stop(stopped, Math.max(1, stopWave - 1 + 2 * random.below(2)));
      case 1 -> table.stop(move, stopWave);
      case 2 -> {
        table.makeLive(stopped);
        table.stop(move, stopWave);
      }
      case 3, 4, 5, 6, 7 -> {
        table.makeLive(stopped);
        vary(move);
      }
      default -> vary(move);
    }
    table.reorder();
  }

  private void vary(int move) {
    if (random.below(3) == 0) {
      table.rerank(move, random.below(Timetable.RANKS));
    }
    if (random.below(8) == 0 || !changes.attempt(move)) {
      table.reorder();
    }
  }
}
