package dev.minmove.solver;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.solver.model.Instance;
import dev.minmove.solver.verify.Verifier;
import dev.minmove.solver.waves.SerialStep;
import dev.minmove.solver.waves.WavePacker;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Writes down an end state, and reads back the plan for it, in the notation "job>server". */
public final class EndStates {
  public static final SolveOptions OPTIONS = SolveOptions.within(Duration.ofSeconds(20));

  private EndStates() {}

  /** Returns each job's server after these moves, such as "x>b y>c". */
  public static int[] after(Instance instance, String moves) {
    Map<String, Integer> jobs = new HashMap<>();
    Map<String, Integer> servers = new HashMap<>();
    instance.problem().jobs().forEach(job -> jobs.put(job.id(), jobs.size()));
    instance.problem().servers().forEach(server -> servers.put(server.id(), servers.size()));
    int[] target = instance.homes();
    for (String move : moves.trim().split(" ", -1)) {
      String[] ends = move.split(">", -1);
      target[jobs.get(ends[0])] = servers.get(ends[1]);
    }
    return target;
  }

  /** Packs the steps of a full repair into waves, and verifies them. */
  public static List<Move> waves(Instance instance, SolveOptions options, List<SerialStep> steps) {
    List<Move> moves = WavePacker.pack(instance, options, steps);
    long cost = SerialStep.cost(instance, steps);
    Repair repair = new Repair(Status.OPTIMAL, cost, cost, 0, moves, List.of());
    assertThat(Verifier.findFault(instance.problem(), options, repair)).isEmpty();
    return moves;
  }

  /** Solves a problem and verifies the repair. */
  public static Repair solved(Problem problem, SolveOptions options) {
    Repair repair = Solver.solve(problem, options);
    assertThat(Verifier.findFault(problem, options, repair))
        .as(() -> repair + "\n" + options + "\n" + problem)
        .isEmpty();
    return repair;
  }

  /** Returns "x>b 2" for a live move in wave 2, and "x>b 1..2" if it is stopped in wave 1. */
  public static List<String> written(List<Move> moves) {
    return moves.stream()
        .map(
            move ->
                move.job()
                    + ">"
                    + move.to()
                    + " "
                    + (move.stopWave() == null ? "" : move.stopWave() + "..")
                    + move.wave())
        .toList();
  }

  public static int wavesStopped(List<Move> moves) {
    return moves.stream()
        .filter(move -> move.stopWave() != null)
        .mapToInt(move -> move.wave() - move.stopWave() + 1)
        .sum();
  }

  public static long stops(List<Move> moves) {
    return moves.stream().filter(move -> move.stopWave() != null).count();
  }
}
