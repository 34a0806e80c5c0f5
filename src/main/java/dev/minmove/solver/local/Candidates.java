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
  private final SeededRandom random;
  private final int[] roomy = new int[ROOMY_TARGETS];

  Candidates(Placement placement, IntSet inPlay, IntPredicate movable, SeededRandom random) {
    this.placement = placement;
    this.inPlay = inPlay;
    this.movable = movable;
    this.random = random;
    instance = placement.instance();
  }

  int mostTargets() {
    return Math.min(instance.servers(), MAX_TARGETS) + ROOMY_TARGETS;
  }

  int mostPartners() {
    return MAX_LEAVERS + Math.min(instance.jobs(), MAX_MOVED_PARTNERS) + OTHER_PARTNERS;
  }

  /** Random servers would seldom include the few with room, so the roomiest seen are kept on. */
  void drawTargets() {
    targets.clear();
    if (inPlay.size() <= MAX_TARGETS) {
      int start = random.below(inPlay.size());
      for (int i = 0; i < inPlay.size(); i++) {
        targets.add(inPlay.get((start + i) % inPlay.size()));
      }
      return;
    }
    for (int i = 0; i < MAX_TARGETS; i++) {
      int server = inPlay.get(random.below(inPlay.size()));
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
    IntList gone = placement.leaversOf(server);
    int first = random.below(gone.size());
    for (int i = 0; i < Math.min(MAX_LEAVERS, gone.size()); i++) {
      int job = gone.get((first + i) % gone.size());
      if (addPartner(job, server)) {
        leavers.add(job);
      }
    }
    IntSet moved = placement.moved();
    int next = random.below(moved.size());
    for (int i = Math.min(MAX_MOVED_PARTNERS, moved.size()); i > 0; i--) {
      next = next + 1 == moved.size() ? 0 : next + 1;
      addPartner(moved.get(next), server);
    }
    for (int i = 0; i < OTHER_PARTNERS; i++) {
      addPartner(random.below(instance.jobs()), server);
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
