package dev.minmove.bench.peers;

import dev.minmove.solver.Job;
import dev.minmove.solver.Problem;
import dev.minmove.solver.local.Placement;
import dev.minmove.solver.model.Instance;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;

/** A solver to compare. */
public interface Peer {
  /**
   * What a solver came back with.
   *
   * @param cost empty without a full repair
   * @param proved whether the cost is proved minimal, or no repair is proved to exist
   */
  record Answer(OptionalLong cost, boolean proved) {
    static final Answer NONE = new Answer(OptionalLong.empty(), false);

    /** Costs an assignment, after checking every rule, so that a wrong model cannot score. */
    static Answer of(Instance instance, int[] target, boolean proved) {
      List<Job> placed = new ArrayList<>();
      for (int job = 0; job < target.length; job++) {
        Job given = instance.problem().jobs().get(job);
        if (!instance.allows(job, target[job])) {
          throw new IllegalStateException("job " + given.id() + " may not go where it was put");
        }
        String server = instance.problem().servers().get(target[job]).id();
        placed.add(
            new Job(
                given.id(),
                given.load(),
                server,
                false,
                1,
                given.antiAffinity(),
                given.requires()));
      }
      if (!new Placement(new Instance(new Problem(instance.problem().servers(), placed)))
          .complete()) {
        throw new IllegalStateException("an assignment that was called legal is not");
      }
      return new Answer(OptionalLong.of(instance.cost(target)), proved);
    }
  }

  String name();

  Answer solve(Problem problem, Duration limit);
}
