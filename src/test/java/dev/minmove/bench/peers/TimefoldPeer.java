package dev.minmove.bench.peers;

import ai.timefold.solver.core.api.solver.SolverFactory;
import ai.timefold.solver.core.config.heuristic.selector.move.factory.MoveIteratorFactoryConfig;
import ai.timefold.solver.core.config.localsearch.LocalSearchPhaseConfig;
import ai.timefold.solver.core.config.localsearch.decider.acceptor.LocalSearchAcceptorConfig;
import ai.timefold.solver.core.config.localsearch.decider.forager.LocalSearchForagerConfig;
import ai.timefold.solver.core.config.score.director.ScoreDirectorFactoryConfig;
import ai.timefold.solver.core.config.solver.EnvironmentMode;
import ai.timefold.solver.core.config.solver.SolverConfig;
import dev.minmove.bench.peers.TimefoldModel.Balance;
import dev.minmove.bench.peers.TimefoldModel.Machine;
import dev.minmove.bench.peers.TimefoldModel.Task;
import dev.minmove.solver.Problem;
import dev.minmove.solver.model.Instance;
import java.time.Duration;
import java.util.ArrayList;
import java.util.stream.IntStream;

/**
 * Timefold Solver with an incremental score and moves made for this problem, started from the
 * present placement. It runs to its limit.
 */
public final class TimefoldPeer implements Peer {
  @Override
  public String name() {
    return "Timefold";
  }

  @Override
  public Answer solve(Problem problem, Duration limit) {
    Instance instance = new Instance(problem);
    SolverConfig config =
        new SolverConfig()
            .withSolutionClass(Balance.class)
            .withEntityClasses(Task.class)
            .withScoreDirectorFactory(
                new ScoreDirectorFactoryConfig()
                    .withIncrementalScoreCalculatorClass(TimefoldScore.class))
            .withPhases(localSearch())
            .withEnvironmentMode(EnvironmentMode.NO_ASSERT)
            .withTerminationSpentLimit(limit);
    Balance best = SolverFactory.<Balance>create(config).buildSolver().solve(start(instance));
    if (!best.score.isFeasible()) {
      return Answer.NONE;
    }
    return Answer.of(instance, best.tasks.stream().mapToInt(Task::server).toArray(), false);
  }

  /** Tabu search finds fewer moves here than late acceptance or simulated annealing. */
  private static LocalSearchPhaseConfig localSearch() {
    return new LocalSearchPhaseConfig()
        .withMoveSelectorConfig(
            new MoveIteratorFactoryConfig().withMoveIteratorFactoryClass(TimefoldMoves.class))
        .withAcceptorConfig(new LocalSearchAcceptorConfig().withEntityTabuSize(3))
        .withForagerConfig(new LocalSearchForagerConfig().withAcceptedCountLimit(200));
  }

  /** A job without a server starts on any, where the search will find it in the way. */
  private static Balance start(Instance instance) {
    Balance balance = new Balance();
    balance.fleet = instance;
    balance.machines = IntStream.range(0, instance.servers()).mapToObj(Machine::new).toList();
    balance.tasks = new ArrayList<>();
    for (int job = 0; job < instance.jobs(); job++) {
      Task task = new Task();
      task.number = job;
      task.pinned = instance.pinned(job);
      int home = instance.home(job);
      task.machine =
          balance.machines.get(home == Instance.NOWHERE ? job % instance.servers() : home);
      balance.tasks.add(task);
    }
    return balance;
  }
}
