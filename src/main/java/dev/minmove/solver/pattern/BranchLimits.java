package dev.minmove.solver.pattern;

import dev.minmove.solver.model.IntSet;
import dev.minmove.solver.model.Seat;
import dev.minmove.solver.model.SpreadCounts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How many jobs of each kind each server may end with, under the decisions of one branch. */
final class BranchLimits {
  private final Subproblem problem;
  private final List<List<Branch>> decisions = new ArrayList<>();
  private final int[] uncommitted;
  private final int[] own;
  private final int[] least;
  private final int[] most;
  private final IntSet special;
  private final boolean spreads;
  private SpreadCounts committed;
  private int server;
  private int brokenByStaying;

  BranchLimits(Subproblem problem) {
    this.problem = problem;
    spreads = problem.instance().rules().spreads();
    committed = problem.settledSpread();
    for (int i = 0; i < problem.servers(); i++) {
      decisions.add(new ArrayList<>());
    }
    uncommitted = new int[problem.kinds().count()];
    own = new int[problem.kinds().count()];
    least = new int[problem.kinds().count()];
    most = new int[problem.kinds().count()];
    special = new IntSet(problem.kinds().count());
    Arrays.fill(most, Integer.MAX_VALUE);
    Arrays.setAll(uncommitted, problem::count);
  }

  /** Takes on the decisions of a branch; null for none. */
  void follow(@Nullable Branch branch) {
    decisions.forEach(List::clear);
    for (Branch decision = branch; decision != null; decision = decision.parent()) {
      decisions.get(decision.server()).add(decision);
    }
    Arrays.setAll(uncommitted, problem::count);
    if (spreads) {
      committed = problem.settledSpread();
    }
    for (int i = 0; i < problem.servers(); i++) {
      if (!decisions.get(i).isEmpty()) {
        load(i);
        for (int k = 0; k < special.size(); k++) {
          uncommitted[special.get(k)] -= least[special.get(k)];
          committed.count(
              problem.kinds().sample(special.get(k)),
              problem.host(i).server(),
              least[special.get(k)]);
        }
      }
    }
  }

  /** Makes the other methods answer for this server. */
  void focus(int focused) {
    load(focused);
    brokenByStaying = 0;
    for (int i = 0; i < special.size(); i++) {
      brokenByStaying += allows(special.get(i), 0) ? 0 : 1;
    }
  }

  private void load(int focused) {
    server = focused;
    while (!special.isEmpty()) {
      int kind = special.get(special.size() - 1);
      own[kind] = 0;
      least[kind] = 0;
      most[kind] = Integer.MAX_VALUE;
      special.set(kind, false);
    }
    for (int kind : problem.host(server).residents().toArray()) {
      own[kind]++;
      special.set(kind, true);
    }
    for (Branch decision : decisions.get(server)) {
      least[decision.kind()] = Math.max(least[decision.kind()], decision.least());
      most[decision.kind()] = Math.min(most[decision.kind()], decision.most());
      special.set(decision.kind(), true);
    }
  }

  /** Returns the kinds that start on the server or that a decision names for it. */
  IntSet special() {
    return special;
  }

  /** Returns how many jobs of a kind no decision has placed. */
  int uncommitted(int kind) {
    return uncommitted[kind];
  }

  /** Returns how many jobs of a kind start on the server. */
  int own(int kind) {
    return own[kind];
  }

  int least(int kind) {
    return least[kind];
  }

  int most(int kind) {
    int limit = ceiling(kind);
    boolean mayCome = limit > own[kind] && problem.host(server).takes(kind);
    return mayCome ? limit : Math.min(limit, own[kind]);
  }

  boolean allows(Pattern pattern) {
    int broken = brokenByStaying;
    for (int i = 0; i < pattern.size(); i++) {
      if (!allows(pattern.kind(i), pattern.change(i))) {
        return false;
      }
      broken -= broken == 0 || allows(pattern.kind(i), 0) ? 0 : 1;
    }
    return broken == 0;
  }

  /** No pattern takes in a kind that does not suit its server, so that needs no check here. */
  private boolean allows(int kind, int change) {
    int count = own[kind] + change;
    return count >= least[kind] && count <= ceiling(kind);
  }

  /**
   * A pattern cannot see a rack, but it can be kept from the places that decisions have taken
   * there.
   */
  private int ceiling(int kind) {
    int more = uncommitted[kind];
    if (spreads) {
      for (Seat seat : problem.instance().rules().spreadSeats(problem.kinds().sample(kind))) {
        int places = seat.most() - committed.members(seat, problem.host(server).server());
        more = Math.min(more, Math.max(0, places) / seat.weight());
      }
    }
    return Math.min(most[kind], least[kind] + more);
  }

  /** Returns whether the decisions alone overfill a rack. */
  boolean overfillsADomain() {
    return committed.surplus() > 0;
  }
}
