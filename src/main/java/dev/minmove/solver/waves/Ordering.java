package dev.minmove.solver.waves;

import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.SeededRandom;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The moves to an end state, and a safe order for them.
 *
 * <p>A move that lies on no cycle is safe once all that leave its target have left, so only knots,
 * the moves within a strongly connected component, need stops. For those it keeps which jobs stop
 * and the order of the rest, and replaces them only by an order that has no more stops.
 */
public final class Ordering implements MoveOrder {
  private final PendingMoves routes;
  private final MoveCycles components;
  private final CycleOrdering untangler;
  private final SeededRandom random = new SeededRandom(1);
  private final boolean[] stopped;
  private final boolean[] knotted;
  private final int[] rank;
  private final boolean[] trialStopped;
  private final int[] trialRank;
  private int stops;
  private long work;

  private Ordering(Instance instance, int[] target) {
    routes = new PendingMoves(instance, target);
    components = new MoveCycles(routes);
    untangler = new CycleOrdering(routes, random);
    stopped = new boolean[routes.size()];
    knotted = new boolean[routes.size()];
    rank = new int[routes.size()];
    trialStopped = new boolean[routes.size()];
    trialRank = new int[routes.size()];
    work = (long) instance.jobs() + instance.servers();
  }

  /** Orders the moves to an end state in which every server that gains a job is legal. */
  public static Ordering of(Instance instance, int[] target) {
    Ordering ordering = new Ordering(instance, target);
    ordering.orderAll();
    return ordering;
  }

  /** Starts from a safe order that has no stops and moves no job twice. */
  public static Ordering ofLive(Instance instance, List<SerialStep> steps) {
    int[] place = new int[instance.jobs()];
    for (int i = 0; i < steps.size(); i++) {
      place[steps.get(i).job()] = i;
    }
    Ordering ordering = new Ordering(instance, SerialStep.endState(instance, steps));
    Arrays.setAll(ordering.rank, move -> place[ordering.routes.job(move)]);
    return ordering;
  }

  private void orderAll() {
    components.find(routes.sources());
    for (int component = 0; component < components.count(); component++) {
      int[] moves = components.moves(component);
      untangle(moves);
      adopt(moves);
    }
  }

  @Override
  public PendingMoves routes() {
    return routes;
  }

  public int stops() {
    return stops;
  }

  public boolean stopped(int move) {
    return stopped[move];
  }

  /** Returns whether a move lay on a cycle when it was last ordered. */
  public boolean knotted(int move) {
    return knotted[move];
  }

  @Override
  public long work() {
    return work + untangler.work();
  }

  /** An order is worse if it has more stops. */
  @Override
  public boolean reorder(int... servers) {
    components.find(servers);
    int[][] reached = new int[components.count()][];
    int extraStops = 0;
    for (int component = 0; component < reached.length; component++) {
      int[] moves = components.moves(component);
      reached[component] = moves;
      // A knot without any of these servers is part of an old one, whose order still holds for it.
      if (loosen(moves, servers)) {
        untangle(moves);
      }
      for (int move : moves) {
        extraStops += Boolean.compare(trialStopped[move], stopped[move]);
      }
      work += 8 + 4L * moves.length;
    }
    if (extraStops > 0) {
      return false;
    }
    for (int[] moves : reached) {
      adopt(moves);
    }
    return true;
  }

  /** Starts a trial from the present order, less the choices that concern these servers. */
  private boolean loosen(int[] moves, int[] servers) {
    boolean any = false;
    for (int move : moves) {
      boolean concerned = false;
      for (int server : servers) {
        concerned |= routes.from(move) == server || routes.to(move) == server;
      }
      boolean onCycle = components.onCycle(move);
      trialStopped[move] = stopped[move] && onCycle && !concerned;
      trialRank[move] = onCycle && concerned ? random.below(moves.length) : rank[move];
      any |= onCycle && concerned;
    }
    return any;
  }

  private void untangle(int[] moves) {
    long[] knot = new long[moves.length];
    int[] exits = new int[moves.length];
    int size = 0;
    int exitCount = 0;
    for (int move : moves) {
      if (components.onCycle(move)) {
        knot[size++] = keyed(trialRank[move], move);
      } else {
        exits[exitCount++] = move;
      }
    }
    if (size > 0) {
      untangler.untangle(
          sorted(knot, size), Arrays.copyOf(exits, exitCount), trialStopped, trialRank);
    }
  }

  private void adopt(int[] moves) {
    for (int move : moves) {
      stops += Boolean.compare(trialStopped[move], stopped[move]);
      stopped[move] = trialStopped[move];
      rank[move] = trialRank[move];
      knotted[move] = components.onCycle(move);
    }
  }

  /**
   * Returns the steps for few waves: the more moves wait in line behind a move, the sooner it is.
   */
  public List<SerialStep> steps() {
    components.find(routes.sources());
    int[] behind = new int[components.count()];
    long[] order = new long[behind.length];
    for (int component = behind.length - 1; component >= 0; component--) {
      for (int move : components.moves(component)) {
        if (!components.onCycle(move)) {
          int next = components.of(routes.to(move));
          behind[next] = Math.max(behind[next], behind[component] + 1);
        }
      }
      order[component] = keyed(-behind[component], component);
    }
    return steps(sorted(order, order.length));
  }

  private List<SerialStep> steps(int[] order) {
    List<SerialStep> steps = new ArrayList<>();
    int[] lastRank = new int[routes.instance().servers()];
    for (int component : order) {
      addSteps(components.moves(component), lastRank, steps);
    }
    for (int move = 0; move < routes.first(0); move++) {
      steps.add(routes.step(SerialStep.StepAction.MOVE, move));
    }
    return steps;
  }

  /** Returns the steps with each stop as early as can be, before other moves use up spare room. */
  public List<SerialStep> stepsWithStopsFirst() {
    int[] sources = routes.sources();
    int[] roots = new int[stops + sources.length];
    System.arraycopy(sources, 0, roots, stops, sources.length);
    for (int move = 0, found = 0; found < stops; move++) {
      if (stopped[move]) {
        roots[found++] = routes.from(move);
      }
    }
    components.find(roots);
    int[] order = new int[components.count()];
    Arrays.setAll(order, component -> component);
    return steps(order);
  }

  /** A stopped job starts again right after the last live move of the knot at its target. */
  private void addSteps(int[] moves, int[] lastRank, List<SerialStep> steps) {
    for (int move : moves) {
      if (components.onCycle(move) && !stopped[move]) {
        lastRank[routes.from(move)] = Math.max(lastRank[routes.from(move)], rank[move]);
        lastRank[routes.to(move)] = Math.max(lastRank[routes.to(move)], rank[move]);
      }
    }
    long[] order = new long[2 * moves.length];
    int size = 0;
    for (int move : moves) {
      if (!components.onCycle(move)) {
        steps.add(routes.step(SerialStep.StepAction.MOVE, move));
      } else if (stopped[move]) {
        order[size++] = keyed(-1, move);
        order[size++] = keyed(2 * lastRank[routes.to(move)] + 1, move);
      } else {
        order[size++] = keyed(2 * rank[move], move);
      }
    }
    Arrays.sort(order, 0, size);
    for (int i = 0; i < size; i++) {
      steps.add(
          routes.step(
              order[i] < 0 ? SerialStep.StepAction.STOP : SerialStep.StepAction.MOVE,
              (int) order[i]));
    }
  }

  static long keyed(int key, int value) {
    return (long) key << Integer.SIZE | value;
  }

  private static int[] sorted(long[] keyed, int size) {
    Arrays.sort(keyed, 0, size);
    int[] values = new int[size];
    for (int i = 0; i < size; i++) {
      values[i] = (int) keyed[i];
    }
    return values;
  }
}
