package dev.minmove.solver.pattern;

import dev.minmove.solver.model.CompiledRules;
import dev.minmove.solver.model.IntSet;
import dev.minmove.solver.model.Seat;
import dev.minmove.solver.model.SpreadCounts;
import dev.minmove.solver.model.WorkBudget;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Reads a mix of patterns as counts of each kind on each server, and splits a branch on one count.
 * Whole counts are an assignment: every rule is linear in them, so a mix of legal patterns is legal
 * on each server. A pattern cannot see a rack, so a branch is also split where its mix overfills
 * one.
 */
final class Branching {
  /** A rack that a mix overfills by less may well come right as the fractions are divided. */
  private static final double CROWDED = 0.99;

  /** So many jobs of a kind that has a seat in some rack are on a server. */
  private record Share(int server, int kind, int below, double score) {}

  private final Subproblem problem;
  private final Relaxation relaxation;
  private final BranchLimits limits;
  private final WorkBudget budget;
  private final long medianCost;
  private final double[] change;
  private final IntSet changed;

  Branching(Subproblem problem, Relaxation relaxation, WorkBudget budget) {
    this.budget = budget;
    medianCost = problem.kinds().medianCost();
    this.problem = problem;
    this.relaxation = relaxation;
    limits = relaxation.limits();
    change = new double[problem.kinds().count()];
    changed = new IntSet(problem.kinds().count());
  }

  /** Returns two branches that divide this one on a job in an overfilled rack; none if none is. */
  List<Branch> splitCrowded(@Nullable Branch parent) {
    CompiledRules rules = problem.instance().rules();
    if (!rules.spreads()) {
      return List.of();
    }
    Map<Long, Double> members = new HashMap<>();
    List<Share> open = countMembers(members);
    SpreadCounts settled = problem.settledSpread();
    Share best = null;
    for (Share share : open) {
      int server = problem.host(share.server()).server();
      for (Seat seat : rules.spreadSeats(problem.kinds().sample(share.kind()))) {
        double inside =
            settled.members(seat, server)
                + members.getOrDefault(rules.cell(seat.counter(), server), 0.0);
        if (inside > seat.most() + CROWDED && (best == null || share.score() > best.score())) {
          best = share;
        }
      }
    }
    return best == null ? List.of() : split(parent, best.server(), best.kind(), best.below());
  }

  /** Adds up the mix by quota and domain, and returns the counts on which it could be divided. */
  private List<Share> countMembers(Map<Long, Double> members) {
    CompiledRules rules = problem.instance().rules();
    List<Share> open = new ArrayList<>();
    List<List<Column>> mix = byServer();
    for (int server = 0; server < mix.size(); server++) {
      addUp(mix.get(server));
      limits.focus(server);
      for (int kind : limits.special().toArray()) {
        changed.set(kind, true);
      }
      budget.spend(20 + 10L * changed.size());
      for (int i = 0; i < changed.size(); i++) {
        int kind = changed.get(i);
        double count = limits.own(kind) + change[kind];
        Seat[] seats = rules.spreadSeats(problem.kinds().sample(kind));
        for (Seat seat : seats) {
          members.merge(
              rules.cell(seat.counter(), problem.host(server).server()),
              count * seat.weight(),
              Double::sum);
        }
        int below = (int) Math.ceil(count - MasterProgram.NEGLIGIBLE) - 1;
        if (seats.length > 0 && divides(kind, below)) {
          open.add(
              new Share(
                  server, kind, below, Math.min(1, count) + (below < limits.own(kind) ? 1 : 0)));
        }
      }
    }
    return open;
  }

  /** Returns two branches that divide this one, the likelier first; none if the mix is whole. */
  List<Branch> splitFraction(@Nullable Branch parent) {
    List<Branch> best = List.of();
    double bestScore = 0;
    List<List<Column>> mix = byServer();
    for (int server = 0; server < mix.size(); server++) {
      if (mix.get(server).size() < 2) {
        continue;
      }
      addUp(mix.get(server));
      limits.focus(server);
      for (int i = 0; i < changed.size(); i++) {
        int kind = changed.get(i);
        double count = limits.own(kind) + change[kind];
        int below = (int) Math.floor(count);
        double fraction = count - below;
        double score = Math.min(fraction, 1 - fraction) * importance(kind, below);
        if (Math.min(fraction, 1 - fraction) > MasterProgram.NEGLIGIBLE
            && score > bestScore
            && divides(kind, below)) {
          bestScore = score;
          best = split(parent, server, kind, below);
        }
      }
    }
    return best;
  }

  /**
   * Divides on any count that is still open, for when the mix is no guide; none if all are fixed.
   */
  List<Branch> splitAny(@Nullable Branch parent) {
    for (int kind = 0; kind < problem.kinds().count(); kind++) {
      for (int server = 0; server < problem.servers() && limits.uncommitted(kind) > 0; server++) {
        limits.focus(server);
        budget.spend(20);
        if (divides(kind, limits.least(kind))) {
          return split(parent, server, kind, limits.least(kind));
        }
      }
    }
    return List.of();
  }

  /** Whether a job stays decides its cost, so that raises the bound more than where it goes. */
  private double importance(int kind, int below) {
    double size = 1e-3 + relaxation.size(kind);
    return below < limits.own(kind) ? 10 * size * problem.kinds().cost(kind) / medianCost : size;
  }

  private boolean divides(int kind, int below) {
    return below >= limits.least(kind) && below < limits.most(kind);
  }

  private static List<Branch> split(@Nullable Branch parent, int server, int kind, int below) {
    return List.of(
        new Branch(parent, server, kind, below + 1, Integer.MAX_VALUE),
        new Branch(parent, server, kind, 0, below));
  }

  /**
   * Returns a legal pattern for each server: the mix itself if that is whole, else its main part.
   */
  List<Pattern> rounded() {
    List<Pattern> patterns = new ArrayList<>();
    for (List<Column> columns : byServer()) {
      Column heaviest = Collections.max(columns, Comparator.comparingDouble(c -> c.value));
      Pattern pattern = Objects.requireNonNull(heaviest.pattern);
      if (heaviest.value < 1 - MasterProgram.NEGLIGIBLE) {
        addUp(columns);
        int[] kinds = changed.toArray();
        int[] changes = Arrays.stream(kinds).map(kind -> (int) Math.round(change[kind])).toArray();
        Pattern whole = new Pattern(problem, heaviest.server, kinds, changes);
        pattern = whole.isLegal() ? whole : pattern;
      }
      patterns.add(pattern);
    }
    return patterns;
  }

  /** Returns, for each server, the pattern with just the jobs that the decisions give it. */
  List<Pattern> committed() {
    List<Pattern> patterns = new ArrayList<>();
    for (int server = 0; server < problem.servers(); server++) {
      limits.focus(server);
      int[] kinds = limits.special().toArray();
      int[] changes = Arrays.stream(kinds).map(k -> limits.least(k) - limits.own(k)).toArray();
      patterns.add(new Pattern(problem, server, kinds, changes));
    }
    return patterns;
  }

  private List<List<Column>> byServer() {
    List<List<Column>> mix = new ArrayList<>();
    for (int server = 0; server < problem.servers(); server++) {
      mix.add(new ArrayList<>(2));
    }
    for (Column column : relaxation.mix()) {
      if (column.pattern != null) {
        mix.get(column.server).add(column);
      }
    }
    return mix;
  }

  private void addUp(List<Column> columns) {
    while (!changed.isEmpty()) {
      int kind = changed.get(changed.size() - 1);
      change[kind] = 0;
      changed.set(kind, false);
    }
    for (Column column : columns) {
      Pattern pattern = Objects.requireNonNull(column.pattern);
      for (int i = 0; i < pattern.size(); i++) {
        change[pattern.kind(i)] += column.value * pattern.change(i);
        changed.set(pattern.kind(i), true);
      }
    }
  }
}
