package dev.minmove.fleet.planning;

import java.util.Set;

/**
 * How far down a search is to bring the servers whose load is due, and how far it may fill others.
 *
 * @param relaxed the servers that need only come down to their capacity
 */
record LoadGoal(double fraction, Set<String> relaxed) {
  static final LoadGoal CAPACITY = new LoadGoal(1, Set.of());

  double fractionFor(String server) {
    return relaxed.contains(server) ? 1 : fraction;
  }
}
