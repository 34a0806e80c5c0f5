package dev.minmove.bench.peers;

import ai.timefold.solver.core.api.solver.SolverFactory;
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

/** Timefold Solver's default phases, started from the present placement. It runs to its limit. */
public final class TimefoldPeer implements Peer {
  @Override
  public String name() {
    return "Timefold";
  }

  @Override
  public Answer solve(Problem problem, Duration limit) {
    Instance instance = new Instance(problem);
    TimefoldModel.FLEET.set(instance);
    SolverConfig config =
        new SolverConfig()
            .withSolutionClass(Balance.class)
            .withEntityClasses(Task.class)
            .withConstraintProviderClass(TimefoldModel.class)
            .withEnvironmentMode(EnvironmentMode.NO_ASSERT)
            .withTerminationSpentLimit(limit);
    Balance best = SolverFactory.<Balance>create(config).buildSolver().solve(start(instance));
    if (!best.score.isFeasible() || best.tasks.stream().anyMatch(p -> p.machine == null)) {
      return Answer.NONE;
    }
    return Answer.of(instance, best.tasks.stream().mapToInt(Task::server).toArray(), false);
  }

  private static Balance start(Instance instance) {
    Balance balance = new Balance();
    balance.machines = IntStream.range(0, instance.servers()).mapToObj(Machine::new).toList();
    balance.tasks = new ArrayList<>();
    for (int job = 0; job < instance.jobs(); job++) {
      Task task = new Task();
      task.number = job;
      task.pinned = instance.pinned(job);
      int home = instance.home(job);
      task.machine = home == Instance.NOWHERE ? null : balance.machines.get(home);
      balance.tasks.add(task);
    }
    return balance;
  }
}
