package dev.minmove.bench.peers;

import ai.timefold.solver.core.api.score.director.ScoreDirector;
import ai.timefold.solver.core.impl.heuristic.move.AbstractMove;
import ai.timefold.solver.core.impl.heuristic.selector.move.factory.MoveIteratorFactory;
import dev.minmove.bench.peers.TimefoldModel.Balance;
import dev.minmove.bench.peers.TimefoldModel.Machine;
import dev.minmove.bench.peers.TimefoldModel.Task;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.IntList;
import dev.minmove.solver.model.IntSet;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/**
 * Custom moves for Timefold. Its generic ones pick any job and any server, and so hardly ever touch
 * a broken server or send a job home. These start from a job that is in trouble or has moved.
 */
public final class TimefoldMoves
    implements MoveIteratorFactory<Balance, TimefoldMoves.Reassignment> {
  /** Gives one or two jobs another server. */
  public static final class Reassignment extends AbstractMove<Balance> {
    private final List<Task> tasks;
    private final List<Machine> targets;

    Reassignment(List<Task> tasks, List<Machine> targets) {
      this.tasks = tasks;
      this.targets = targets;
    }

    @Override
    public boolean isMoveDoable(ScoreDirector<Balance> director) {
      Task first = tasks.get(0);
      return !first.pinned
          && !tasks.get(tasks.size() - 1).pinned
          && !first.machine.equals(targets.get(0));
    }

    @Override
    protected void doMoveOnGenuineVariables(ScoreDirector<Balance> director) {
      for (int i = 0; i < tasks.size(); i++) {
        director.beforeVariableChanged(tasks.get(i), "machine");
        tasks.get(i).machine = targets.get(i);
        director.afterVariableChanged(tasks.get(i), "machine");
      }
    }

    @Override
    public Collection<Task> getPlanningEntities() {
      return tasks;
    }

    @Override
    public Collection<Machine> getPlanningValues() {
      return targets;
    }
  }

  @Override
  public long getSize(ScoreDirector<Balance> director) {
    Balance balance = director.getWorkingSolution();
    return (long) balance.tasks.size() * balance.tasks.size();
  }

  @Override
  public Iterator<Reassignment> createOriginalMoveIterator(ScoreDirector<Balance> director) {
    throw new UnsupportedOperationException("these moves are only drawn at random");
  }

  @Override
  public Iterator<Reassignment> createRandomMoveIterator(
      ScoreDirector<Balance> director, Random random) {
    Balance balance = director.getWorkingSolution();
    return Stream.generate(() -> draw(balance, random)).iterator();
  }

  /**
   * A job goes home or anywhere, and may push one out, which takes its place, or goes home or
   * anywhere.
   */
  private static Reassignment draw(Balance balance, Random random) {
    Task task = balance.tasks.get(drawJob(balance, random));
    Machine target = drawTarget(balance, task, random);
    IntList there = balance.tally.jobsOn[target.number()];
    if (there.isEmpty() || random.nextInt(3) == 0) {
      return new Reassignment(List.of(task), List.of(target));
    }
    Task pushed = balance.tasks.get(there.get(random.nextInt(there.size())));
    Machine onward = random.nextInt(4) > 0 ? task.machine : drawTarget(balance, pushed, random);
    return new Reassignment(List.of(task, pushed), List.of(target, onward));
  }

  private static int drawJob(Balance balance, Random random) {
    IntSet broken = balance.tally.brokenServers;
    IntSet moved = balance.tally.movedJobs;
    if (!broken.isEmpty() && (moved.isEmpty() || random.nextBoolean())) {
      IntList jobs = balance.tally.jobsOn[broken.get(random.nextInt(broken.size()))];
      return jobs.get(random.nextInt(jobs.size()));
    }
    return moved.isEmpty() || random.nextInt(10) == 0
        ? random.nextInt(balance.tasks.size())
        : moved.get(random.nextInt(moved.size()));
  }

  private static Machine drawTarget(Balance balance, Task task, Random random) {
    int home = balance.fleet.home(task.number);
    boolean goesHome = home != Instance.NOWHERE && home != task.server() && random.nextInt(3) == 0;
    return balance.machines.get(goesHome ? home : random.nextInt(balance.machines.size()));
  }
}
