package dev.minmove.solver.groups;

import dev.minmove.solver.SolveOptions;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.IntList;
import dev.minmove.solver.model.Ledger;
import dev.minmove.solver.model.WorkBudget;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * Places the jobs of lost servers by first fit, the largest first. Where one finds no room, smaller
 * jobs give way to it. Every move goes to room that is free at the time, so any rule on moving can
 * be kept. It takes time in proportion to the lost jobs, and leaves the ledger as it was.
 */
final class QuickRefuge {
  private static final int MOST_SERVERS_CLEARED = 12;

  private final Instance instance;
  private final Mobility mobility;
  private final Ledger ledger;
  private final boolean[] closed;
  private final int mostAtOnce;
  private final WorkBudget budget;
  private final int[] place;
  private final IntList moved = new IntList();
  private int cursor;

  /** Takes a ledger with every job at home, and the servers that are to take no job. */
  QuickRefuge(
      Instance instance,
      Mobility mobility,
      Ledger ledger,
      boolean[] broken,
      SolveOptions options,
      WorkBudget budget) {
    this.instance = instance;
    this.mobility = mobility;
    this.ledger = ledger;
    this.budget = budget;
    closed = broken.clone();
    mostAtOnce = Math.min(options.maxMovesPerWave(), options.maxMovesPerServer());
    place = instance.homes();
  }

  /** Returns whether it finds a place for all the jobs of some servers. */
  boolean exists(List<Integer> lost, List<Integer> jobs) {
    List<Integer> opened = lost.stream().filter(server -> !closed[server]).toList();
    opened.forEach(server -> closed[server] = true);
    boolean found = true;
    for (List<Integer> movers : largestFirst(jobs.stream())) {
      found =
          found
              && movers.size() <= mostAtOnce
              && movers.stream().noneMatch(instance::pinned)
              && (placeInFreeRoom(movers) || placeByClearing(movers));
    }
    undoTo(0);
    opened.forEach(server -> closed[server] = false);
    return found;
  }

  private List<List<Integer>> largestFirst(Stream<Integer> jobs) {
    return jobs.map(mobility::company)
        .distinct()
        .sorted(Comparator.comparingDouble(movers -> -size(movers)))
        .toList();
  }

  private double size(List<Integer> jobs) {
    return jobs.stream().mapToDouble(job -> ledger.share(job, instance.home(job))).sum();
  }

  private boolean placeInFreeRoom(List<Integer> jobs) {
    int tried = 0;
    boolean placed = false;
    for (; tried < closed.length && !placed; tried++) {
      cursor = cursor + 1 == closed.length ? 0 : cursor + 1;
      placed = !closed[cursor] && ledger.hasPlace(jobs.get(0), cursor) && placeOn(jobs, cursor);
    }
    budget.spend(20 + 2L * tried);
    return placed;
  }

  private boolean placeByClearing(List<Integer> jobs) {
    int first = cursor;
    for (int i = 0, cleared = 0; i < closed.length && cleared < MOST_SERVERS_CLEARED; i++) {
      int server = (first + i) % closed.length;
      if (!closed[server] && jobs.stream().allMatch(job -> instance.mayEnter(job, server))) {
        cleared++;
        if (clear(server, jobs)) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean clear(int server, List<Integer> jobs) {
    int mark = moved.size();
    boolean placed = false;
    closed[server] = true;
    for (List<Integer> others : largestFirst(Arrays.stream(instance.residents(server)).boxed())) {
      placed =
          placed
              || (place[others.get(0)] == server
                  && size(others) < size(jobs)
                  && mobility.whyImmobile(others) == null
                  && placeInFreeRoom(others)
                  && placeOn(jobs, server));
    }
    closed[server] = false;
    budget.spend(40L * instance.residents(server).length);
    if (!placed) {
      undoTo(mark);
    }
    return placed;
  }

  private boolean placeOn(List<Integer> jobs, int server) {
    int mark = moved.size();
    for (int job : jobs) {
      if (!instance.mayEnter(job, server)
          || !ledger.hasPlace(job, server)
          || !ledger.spread().fits(job, place[job], server)) {
        undoTo(mark);
        return false;
      }
      ledger.move(job, place[job], server);
      place[job] = server;
      moved.add(job);
    }
    return true;
  }

  private void undoTo(int mark) {
    while (moved.size() > mark) {
      int job = moved.removeLast();
      ledger.move(job, place[job], instance.home(job));
      place[job] = instance.home(job);
    }
  }
}
