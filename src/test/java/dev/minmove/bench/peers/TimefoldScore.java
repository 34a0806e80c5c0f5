package dev.minmove.bench.peers;

import ai.timefold.solver.core.api.score.buildin.hardsoftlong.HardSoftLongScore;
import ai.timefold.solver.core.api.score.calculator.IncrementalScoreCalculator;
import dev.minmove.bench.peers.TimefoldModel.Balance;
import dev.minmove.bench.peers.TimefoldModel.Task;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.IntList;
import dev.minmove.solver.model.IntSet;
import dev.minmove.solver.model.Seat;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * Timefold's score, kept incrementally, which its manual names as the fastest way. An overload is
 * counted in typical jobs, so that no resource outweighs the others by its unit.
 */
public final class TimefoldScore implements IncrementalScoreCalculator<Balance, HardSoftLongScore> {
  /** The hard score of an overload the size of a typical job. */
  private static final long ONE_JOB = 1_000;

  /**
   * More than any one job's overload, or a large job would rather stay on a server that is down.
   */
  private static final long BROKEN_RULE = 20 * ONE_JOB;

  private Instance fleet;
  private long[][] loads;
  private double[] perUnit;
  private int[] brokenRules;
  private long[] penalties;
  private final Map<Long, Integer> members = new HashMap<>();
  private int[] positions;
  private long hard;
  private long cost;

  IntList[] jobsOn;
  IntSet brokenServers;
  IntSet movedJobs;

  @Override
  public void resetWorkingSolution(Balance balance) {
    balance.tally = this;
    fleet = balance.fleet;
    loads = new long[fleet.servers()][fleet.resources()];
    perUnit = new double[fleet.resources()];
    Arrays.setAll(perUnit, resource -> ONE_JOB / Math.max(1, meanLoad(resource)));
    brokenRules = new int[fleet.servers()];
    penalties = new long[fleet.servers()];
    members.clear();
    positions = new int[fleet.jobs()];
    jobsOn = new IntList[fleet.servers()];
    Arrays.setAll(jobsOn, server -> new IntList());
    brokenServers = new IntSet(fleet.servers());
    movedJobs = new IntSet(fleet.jobs());
    hard = 0;
    cost = 0;
    balance.tasks.forEach(this::insert);
  }

  private double meanLoad(int resource) {
    double sum = 0;
    for (int job = 0; job < fleet.jobs(); job++) {
      sum += (double) fleet.load(job, resource);
    }
    return sum / fleet.jobs();
  }

  private void insert(Task task) {
    IntList jobs = jobsOn[task.server()];
    positions[task.number] = jobs.size();
    jobs.add(task.number);
    movedJobs.set(task.number, task.server() != fleet.home(task.number));
    count(task.number, task.server(), 1);
  }

  private void retract(Task task) {
    IntList jobs = jobsOn[task.server()];
    positions[jobs.get(jobs.size() - 1)] = positions[task.number];
    jobs.swapRemove(positions[task.number]);
    count(task.number, task.server(), -1);
  }

  private void count(int job, int server, int sign) {
    cost += server == fleet.home(job) ? 0 : (long) sign * fleet.cost(job);
    brokenRules[server] += fleet.allows(job, server) ? 0 : sign;
    for (Seat seat : fleet.rules().seats(job)) {
      int now = members.merge((long) seat.counter() * fleet.servers() + server, sign, Integer::sum);
      brokenRules[server] += Math.max(now, now - sign) > seat.most() ? sign : 0;
    }
    long penalty = BROKEN_RULE * brokenRules[server];
    for (int resource = 0; resource < fleet.resources(); resource++) {
      loads[server][resource] += sign * fleet.load(job, resource);
      long excess = loads[server][resource] - fleet.capacity(server, resource);
      penalty += excess > 0 ? (long) Math.ceil((double) excess * perUnit[resource]) : 0;
    }
    hard += penalty - penalties[server];
    penalties[server] = penalty;
    brokenServers.set(server, penalty > 0);
  }

  @Override
  public void beforeVariableChanged(Object task, String variable) {
    retract((Task) task);
  }

  @Override
  public void afterVariableChanged(Object task, String variable) {
    insert((Task) task);
  }

  @Override
  public void beforeEntityAdded(Object task) {}

  @Override
  public void afterEntityAdded(Object task) {
    insert((Task) task);
  }

  @Override
  public void beforeEntityRemoved(Object task) {
    retract((Task) task);
  }

  @Override
  public void afterEntityRemoved(Object task) {}

  @Override
  public HardSoftLongScore calculateScore() {
    return HardSoftLongScore.of(-hard, -cost);
  }
}
