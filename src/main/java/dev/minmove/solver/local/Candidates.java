package dev.minmove.solver.local;

import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.IntList;
import dev.minmove.solver.model.IntSet;
import dev.minmove.solver.model.SeededRandom;
import java.util.function.IntPredicate;

/**
 * What one step of {@link ChainSearch} looks at: samples, so that it costs the same on any fleet.
 */
final class Candidates {
  private static final int MAX_TARGETS = 32;
  private static final int ROOMY_TARGETS = 16;
  private static final int MAX_LEAVERS = 24;
  private static final int MAX_MOVED_PARTNERS = 192;
  private static final int OTHER_PARTNERS = 16;

  /** Servers that a job might go to. */
  final IntList targets = new IntList();

  /** Jobs that might come to the broken server in a swap. */
  final IntList partners = new IntList();

  /** Those of the partners whose home it is. */
  final IntList leavers = new IntList();

  private final Placement placement;
  private final Instance instance;
  private final IntSet inPlay;
  private final IntPredicate movable;
  private final SeededRandom dice;
  private final int[] roomy = new int[ROOMY_TARGETS];

  Candidates(Placement placement, IntSet inPlay, IntPredicate movable, SeededRandom dice) {
    this.placement = placement;
    this.inPlay = inPlay;
    this.movable = movable;
    this.dice = dice;
    instance = placement.instance();
  }

  /** Random servers would seldom include the few with room, so the roomiest seen are kept on. */
  void drawTargets() {
    targets.clear();
    if (inPlay.size() <= MAX_TARGETS) {
      int start = dice.below(inPlay.size());
      for (int i = 0; i < inPlay.size(); i++) {
        targets.add(inPlay.get((start + i) % inPlay.size()));
      }
      return;
    }
    for (int i = 0; i < MAX_TARGETS; i++) {
      int server = inPlay.get(dice.below(inPlay.size()));
      targets.add(server);
      int rival = roomy[i % ROOMY_TARGETS];
      if (!inPlay.contains(rival) || placement.leastRoom(server) > placement.leastRoom(rival)) {
        roomy[i % ROOMY_TARGETS] = server;
      }
    }
    for (int server : roomy) {
      targets.add(server);
    }
  }

  /** Jobs that have moved can move again for nothing, so they are the first choice for a swap. */
  void drawPartners(int server) {
    partners.clear();
    leavers.clear();
    if (placement.costOfLeavers(server) > 0) {
      int[] residents = instance.residents(server);
      int first = dice.below(residents.length);
      for (int i = 0; i < residents.length && leavers.size() < MAX_LEAVERS; i++) {
        int job = residents[(first + i) % residents.length];
        if (addPartner(job, server)) {
          leavers.add(job);
        }
      }
    }
    IntSet moved = placement.moved();
    int start = dice.below(moved.size());
    for (int i = 0; i < Math.min(MAX_MOVED_PARTNERS, moved.size()); i++) {
      addPartner(moved.get((start + i) % moved.size()), server);
    }
    for (int i = 0; i < OTHER_PARTNERS; i++) {
      addPartner(dice.below(instance.jobs()), server);
    }
  }

  private boolean addPartner(int job, int server) {
    int host = placement.serverOf(job);
    boolean usable =
        host != Instance.NOWHERE
            && host != server
            && inPlay.contains(host)
            && movable.test(job)
            && instance.allows(job, server);
    if (usable) {
      partners.add(job);
    }
    return usable;
  }
}
