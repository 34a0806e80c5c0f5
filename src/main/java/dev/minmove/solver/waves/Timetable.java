package dev.minmove.solver.waves;

import static dev.minmove.solver.waves.WaveNumbers.NEVER;

import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.IntList;
import dev.minmove.solver.model.Ledger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * Moves with their waves, kept safe through changes at the cost of the servers that these reach.
 *
 * <p>Whether waves are safe is a matter of one server at a time: its arrivals take the first waves
 * by which enough jobs have left. So a change is passed on from targets to sources until nothing
 * more changes. Round a cycle without a stop the waves rise without end, and the change is refused.
 */
public final class Timetable implements MoveOrder {
  /** Ranks run from 0 up to, and without, this. */
  public static final int RANKS = 1 << 20;

  private final PendingMoves routes;
  private final WaveNumbers numbers;
  private final Ledger atStart;
  private final IntList queue = new IntList();
  private final boolean[] queued;
  // One server's traffic, as moves under a sort key.
  private final long[] arrivals;
  private final long[] departures;
  private PlanLength length;
  private double lateness;
  private double latenessAllowed = Double.POSITIVE_INFINITY;
  private boolean stopsOnly;
  private long work;

  /** Starts from safe steps that move no job twice. */
  public Timetable(Instance instance, List<SerialStep> steps) {
    routes = new PendingMoves(instance, SerialStep.endState(instance, steps));
    numbers = new WaveNumbers(routes.size());
    atStart = new Ledger(instance);
    queued = new boolean[instance.servers()];
    arrivals = new long[routes.size()];
    departures = new long[routes.size()];
    int[] moveOf = new int[instance.jobs()];
    for (int move = 0; move < routes.size(); move++) {
      moveOf[routes.job(move)] = move;
    }
    List<SerialStep> timed = WavePacker.timed(instance, steps);
    for (int i = 0; i < timed.size(); i++) {
      SerialStep step = timed.get(i);
      int move = moveOf[step.job()];
      int stopWave =
          step.kind() == SerialStep.StepAction.STOP ? step.wave() : numbers.stopWave(move);
      numbers.set(move, step.wave(), stopWave, (int) ((long) i * RANKS / timed.size()));
      numbers.commit();
    }
    length = numbers.length();
    lateness = numbers.lateness();
  }

  @Override
  public PendingMoves routes() {
    return routes;
  }

  @Override
  public long work() {
    return work;
  }

  public PlanLength length() {
    return length;
  }

  public int wave(int move) {
    return numbers.wave(move);
  }

  public int wavesStopped(int move) {
    return numbers.wavesStopped(move);
  }

  /** Returns a move that leaves this one's target just in time for it, or -1. */
  public int awaitedBy(int move, int random) {
    int first = routes.first(routes.to(move));
    int count = routes.end(routes.to(move)) - first;
    for (int i = 0; i < count; i++) {
      work++;
      int other = first + (random + i) % count;
      if (numbers.goneBy(other) == numbers.wave(move)) {
        return other;
      }
    }
    return -1;
  }

  /**
   * Sets what a change must achieve from now on.
   *
   * @param stopsOnly whether it may lengthen the plan, so long as jobs are not stopped for longer
   * @param latenessAllowed by how much it may raise the sum of the squares of the waves, unless it
   *     shortens the plan
   */
  public void demand(boolean stopsOnly, double latenessAllowed) {
    this.stopsOnly = stopsOnly;
    this.latenessAllowed = latenessAllowed;
  }

  /** As part of the next {@link #reorder}, has a job leave its source by a wave. */
  public void stop(int move, int wave) {
    numbers.set(move, numbers.wave(move), wave, numbers.rank(move));
    enqueue(routes.from(move));
  }

  /** As part of the next {@link #reorder}, makes a move live. */
  public void makeLive(int move) {
    stop(move, NEVER);
  }

  /** As part of the next {@link #reorder}, gives a move another place in line at its target. */
  public void rerank(int move, int rank) {
    numbers.set(move, numbers.wave(move), numbers.stopWave(move), rank);
    enqueue(routes.to(move));
  }

  @Override
  public boolean reorder(int... servers) {
    for (int server : servers) {
      enqueue(server);
    }
    int lastWave = length.wavesStopped() > 0 ? 2 * length.waves() + 8 : length.waves();
    boolean kept = settle(lastWave) && acceptable();
    if (kept) {
      numbers.commit();
      length = numbers.length();
      lateness = numbers.lateness();
    } else {
      numbers.rollBack();
    }
    work += 10;
    return kept;
  }

  private boolean acceptable() {
    PlanLength now = numbers.length();
    int change =
        stopsOnly ? Long.compare(now.wavesStopped(), length.wavesStopped()) : now.compareTo(length);
    return change < 0 || (change == 0 && numbers.lateness() - lateness <= latenessAllowed);
  }

  private void enqueue(int server) {
    if (server != Instance.NOWHERE && !queued[server] && routes.firstArrival(server) >= 0) {
      queued[server] = true;
      queue.add(server);
    }
  }

  /** Returns false if some move would come after the last wave. */
  private boolean settle(int lastWave) {
    boolean inTime = true;
    for (int i = 0; i < queue.size(); i++) {
      queued[queue.get(i)] = false;
      inTime = inTime && admitArrivals(queue.get(i)) <= lastWave;
    }
    queue.clear();
    return inTime;
  }

  /** Gives each arrival the first wave with room for it and those before it; returns the last. */
  private int admitArrivals(int server) {
    int coming = 0;
    for (int move = routes.firstArrival(server); move >= 0; move = routes.nextArrival(move)) {
      arrivals[coming++] = Ordering.keyed(numbers.rank(move), move);
    }
    int going = 0;
    for (int move = routes.first(server); move < routes.end(server); move++) {
      departures[going++] = Ordering.keyed(numbers.goneBy(move), move);
    }
    sort(arrivals, coming);
    sort(departures, going);
    int wave = 1;
    int gone = 0;
    for (int i = 0; i < coming; i++) {
      int move = (int) arrivals[i];
      // The end state has room for every arrival, so the departures do not run out.
      for (; !atStart.fits(routes.job(move), server); gone++) {
        wave = numbers.goneBy((int) departures[gone]);
        atStart.remove(routes.job((int) departures[gone]), server);
      }
      atStart.add(routes.job(move), server);
      if (wave != numbers.wave(move)) {
        int goneBy = numbers.goneBy(move);
        numbers.set(move, wave, numbers.stopWave(move), numbers.rank(move));
        if (numbers.goneBy(move) != goneBy) {
          enqueue(routes.from(move));
        }
      }
    }
    for (int i = 0; i < coming; i++) {
      atStart.remove(routes.job((int) arrivals[i]), server);
    }
    for (int i = 0; i < gone; i++) {
      atStart.add(routes.job((int) departures[i]), server);
    }
    work += 2 + (coming + going) * (3L + routes.instance().resources() / 2);
    return wave;
  }

  private static void sort(long[] keyed, int size) {
    if (size > 1) {
      Arrays.sort(keyed, 0, size);
    }
  }

  /** Hands each stop to the lightest job of its cycle for which the plan is no longer. */
  public void lightenStops(long workLimit) {
    long end = work + workLimit;
    demand(false, Double.POSITIVE_INFINITY);
    for (int move = 0; move < routes.size() && work < end; move++) {
      int stopped = move;
      int[] line = new int[wavesStopped(move)];
      for (int i = 0, ahead = move; i < line.length; i++) {
        ahead = ahead < 0 ? ahead : awaitedBy(ahead, 0);
        line[i] = ahead;
      }
      for (int other : line) {
        if (other >= 0 && wavesStopped(other) == 0 && routes.lighter(other, stopped, atStart)) {
          stop(other, numbers.stopWave(stopped));
          makeLive(stopped);
          stopped = reorder() ? other : stopped;
        }
      }
    }
  }

  /** Puts off each stop for as long as that delays nothing. Call it before {@link #steps}. */
  public void postponeStops(long workLimit) {
    long end = work + workLimit;
    demand(false, 0);
    for (int move = 0; move < routes.size() && work < end; move++) {
      for (int leap = wavesStopped(move); leap > 0 && wavesStopped(move) > 0; ) {
        long before = length.wavesStopped();
        stop(move, numbers.stopWave(move) + leap);
        leap = reorder() && length.wavesStopped() < before ? leap : leap / 2;
      }
    }
  }

  /** Returns the steps in order, each with its wave. No wave is without a move. */
  public List<SerialStep> steps() {
    BitSet used = new BitSet();
    for (int move = 0; move < routes.size(); move++) {
      used.set(wave(move));
    }
    int[] renumbered = new int[length.waves() + 1];
    for (int wave = 0, next = 1; wave < renumbered.length; wave++) {
      renumbered[wave] = next;
      next += used.get(wave) ? 1 : 0;
    }
    List<SerialStep> steps = new ArrayList<>();
    for (int move = 0; move < routes.size(); move++) {
      if (wavesStopped(move) > 0) {
        steps.add(
            routes.step(SerialStep.StepAction.STOP, move).in(renumbered[numbers.stopWave(move)]));
      }
      steps.add(routes.step(SerialStep.StepAction.MOVE, move).in(renumbered[wave(move)]));
    }
    steps.sort(SerialStep.BY_WAVE);
    return steps;
  }
}
