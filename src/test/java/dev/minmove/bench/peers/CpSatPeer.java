package dev.minmove.bench.peers;

import com.google.ortools.Loader;
import com.google.ortools.sat.BoolVar;
import com.google.ortools.sat.CpModel;
import com.google.ortools.sat.CpSolver;
import com.google.ortools.sat.CpSolverStatus;
import com.google.ortools.sat.LinearExpr;
import com.google.ortools.sat.LinearExprBuilder;
import com.google.ortools.sat.Literal;
import dev.minmove.solver.Problem;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.Seat;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * OR-Tools CP-SAT with the model of its assignment and bin packing guides: a Boolean for each job
 * and server, exactly one for each job, and a linear limit for each server and resource. The
 * present placement is a complete hint.
 */
public final class CpSatPeer implements Peer {
  /** A larger model does not fit in memory. */
  private static final long MAX_BOOLEANS = 2_000_000;

  private final int workers;

  /** Takes the number of threads; 0 is CP-SAT's default, one for each core. */
  public CpSatPeer(int workers) {
    this.workers = workers;
    Loader.loadNativeLibraries();
  }

  @Override
  public String name() {
    return "CP-SAT";
  }

  @Override
  public Answer solve(Problem problem, Duration limit) {
    Instance instance = new Instance(problem);
    if ((long) instance.jobs() * instance.servers() > MAX_BOOLEANS) {
      return Answer.NONE;
    }
    CpModel model = new CpModel();
    BoolVar[][] on = placeEveryJob(instance, model);
    for (int server = 0; server < instance.servers(); server++) {
      limitServer(instance, model, on, server);
    }
    CpSolver solver = new CpSolver();
    solver.getParameters().setMaxTimeInSeconds(limit.toMillis() / 1e3).setNumWorkers(workers);
    CpSolverStatus status = solver.solve(model);
    return switch (status) {
      case OPTIMAL, FEASIBLE ->
          Answer.of(instance, targets(solver, on), status == CpSolverStatus.OPTIMAL);
      case INFEASIBLE -> new Answer(OptionalLong.empty(), true);
      case UNKNOWN -> Answer.NONE;
      default -> throw new IllegalStateException(status + ": " + model.validate());
    };
  }

  private static BoolVar[][] placeEveryJob(Instance instance, CpModel model) {
    BoolVar[][] on = new BoolVar[instance.jobs()][instance.servers()];
    LinearExprBuilder cost = LinearExpr.newBuilder();
    for (int job = 0; job < on.length; job++) {
      List<Literal> choices = new ArrayList<>();
      cost.add(instance.cost(job));
      for (int server = 0; server < instance.servers(); server++) {
        if (instance.allows(job, server)) {
          on[job][server] = model.newBoolVar("");
          choices.add(on[job][server]);
          model.addHint(on[job][server], server == instance.home(job) ? 1 : 0);
          if (server == instance.home(job)) {
            cost.addTerm(on[job][server], -instance.cost(job));
          }
        }
      }
      model.addExactlyOne(choices);
    }
    model.minimize(cost);
    return on;
  }

  private static void limitServer(Instance instance, CpModel model, BoolVar[][] on, int server) {
    int[] jobs = IntStream.range(0, on.length).filter(job -> on[job][server] != null).toArray();
    for (int r = 0; r < instance.resources(); r++) {
      LinearExprBuilder load = LinearExpr.newBuilder();
      for (int job : jobs) {
        load.addTerm(on[job][server], instance.load(job, r));
      }
      model.addLessOrEqual(load, instance.capacity(server, r));
    }
    Map<Integer, List<Literal>> groups = new TreeMap<>();
    for (int job : jobs) {
      for (Seat seat : instance.rules().seats(job)) {
        groups.computeIfAbsent(seat.counter(), unused -> new ArrayList<>()).add(on[job][server]);
      }
    }
    groups.values().forEach(model::addAtMostOne);
  }

  private static int[] targets(CpSolver solver, BoolVar[][] on) {
    return Arrays.stream(on)
        .mapToInt(
            choices ->
                IntStream.range(0, choices.length)
                    .filter(
                        server -> choices[server] != null && solver.booleanValue(choices[server]))
                    .findFirst()
                    .orElseThrow())
        .toArray();
  }
}
