package dev.minmove.solver.paper;

import dev.minmove.solver.model.Instance;
import java.util.Comparator;
import java.util.stream.IntStream;

/** The paper's two lower bounds on the moves still to be made, in one resource. */
final class MoveBounds {
  /** The bound of a node below which there is no repair. */
  static final int DEAD = Integer.MAX_VALUE;

  private final PaperNode node;
  private final Instance instance;
  private final int resource;
  private final long slack;
  private final int[] largestFirst;
  private final long[] free;

  MoveBounds(PaperNode node, int resource) {
    this.node = node;
    this.resource = resource;
    instance = node.instance();
    slack = Slack.of(instance, resource);
    largestFirst =
        IntStream.range(0, instance.jobs())
            .boxed()
            .sorted(Comparator.comparingLong(job -> -instance.load(job, resource)))
            .mapToInt(job -> job)
            .toArray();
    free = new long[instance.servers()];
  }

  /**
   * Counts the uncommitted jobs that must leave overloaded servers, and those without a server.
   * They are taken largest first: any other order could count more than are needed.
   */
  int overload() {
    measureFreeRoom();
    int moves = 0;
    for (int job : largestFirst) {
      int home = instance.home(job);
      if (node.committed(job)) {
        continue;
      }
      if (home == Instance.NOWHERE) {
        moves++;
      } else if (free[home] < 0) {
        free[home] += instance.load(job, resource);
        moves++;
      }
    }
    return moves;
  }

  /** In a repair no server has more than W free, so one that has must receive jobs. Counts them. */
  int underload() {
    measureFreeRoom();
    long moves = 0;
    for (long room : free) {
      long left = room;
      for (int i = 0; i < largestFirst.length && left > slack; i++) {
        if (!node.committed(largestFirst[i])) {
          left -= instance.load(largestFirst[i], resource);
          moves++;
        }
      }
      if (left > slack || moves > instance.jobs()) {
        return DEAD;
      }
    }
    return (int) moves;
  }

  private void measureFreeRoom() {
    for (int server = 0; server < free.length; server++) {
      free[server] = node.room(server, resource);
    }
    for (int job = 0; job < instance.jobs(); job++) {
      if (!node.committed(job) && instance.home(job) != Instance.NOWHERE) {
        int home = instance.home(job);
        free[home] = Math.max(-Instance.MAX_SUM, free[home] - instance.load(job, resource));
      }
    }
  }
}
