package dev.minmove.bench.peers;

import dev.minmove.format.WallClock;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Repair;
import dev.minmove.solver.SolveOptions;
import dev.minmove.solver.Solver;
import dev.minmove.solver.Status;
import dev.minmove.solver.verify.Verifier;
import java.time.Duration;
import java.util.OptionalLong;

/** The default engine as {@code solve} runs it. It alone also orders its moves into waves. */
public final class MinmovePeer implements Peer {
  @Override
  public String name() {
    return "minmove";
  }

  @Override
  public Answer solve(Problem problem, Duration limit) {
    SolveOptions options = SolveOptions.within(limit);
    Repair repair = Solver.solve(problem, options, WallClock.backstop(limit));
    Verifier.findFault(problem, options, repair)
        .ifPresent(
            fault -> {
              throw new IllegalStateException(fault);
            });
    return new Answer(
        repair.status().repairsEverything() ? OptionalLong.of(repair.cost()) : OptionalLong.empty(),
        repair.status() == Status.OPTIMAL || repair.status() == Status.INFEASIBLE);
  }
}
