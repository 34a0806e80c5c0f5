package dev.minmove.solver.live;

import dev.minmove.solver.model.Instance;
import dev.minmove.solver.waves.SerialStep;
import java.util.List;

/** Follows steps that stop jobs as far as live moves can. */
final class Parking {
  private static final long MOST_SERVERS_TRIED = 500_000;

  private Parking() {}

  /**
   * Parks each job that was to stop on a server with room, and leaves out the moves that then do
   * not fit.
   *
   * @return the work done
   */
  static long follow(LiveMoveTrail trail, List<SerialStep> steps) {
    Instance instance = trail.instance();
    // A job parked where no other is due gets in nobody's way.
    int[] due = new int[instance.servers()];
    steps.forEach(step -> due[step.to()] += step.kind() == SerialStep.StepAction.MOVE ? 1 : 0);
    long tried = 0;
    for (SerialStep step : steps) {
      if (step.kind() == SerialStep.StepAction.MOVE) {
        due[step.to()]--;
        if (trail.mayMove(step.job(), step.to())) {
          trail.move(step.job(), step.to());
        }
      } else if (tried < MOST_SERVERS_TRIED) {
        tried += park(trail, step.job(), due);
      }
    }
    return 2 * tried + 20L * steps.size();
  }

  /** Returns how many servers were tried. */
  private static int park(LiveMoveTrail trail, int job, int[] due) {
    Instance instance = trail.instance();
    int best = Instance.NOWHERE;
    double most = -1;
    for (int server = 0; server < due.length; server++) {
      if (trail.mayMove(job, server)) {
        if (due[server] == 0) {
          trail.move(job, server);
          return server + 1;
        }
        double room = 0;
        for (int resource = 0; resource < instance.resources(); resource++) {
          room +=
              trail.occupancy().free(server, resource)
                  / (1.0 + instance.capacity(server, resource));
        }
        if (room > most) {
          best = server;
          most = room;
        }
      }
    }
    if (best != Instance.NOWHERE) {
      trail.move(job, best);
    }
    return due.length;
  }
}
