package dev.minmove.solver.paper;

import dev.minmove.solver.model.Instance;
import java.math.BigInteger;

/** The slack W of each resource: total capacity less total load. */
final class Slack {
  /** Stands for a slack so large that it says nothing. */
  static final long AMPLE = Long.MAX_VALUE;

  private Slack() {}

  /** Returns the slack of one resource; -1 for any shortage. */
  static long of(Instance instance, int resource) {
    BigInteger slack = BigInteger.ZERO;
    for (int server = 0; server < instance.servers(); server++) {
      long capacity = instance.keeps(server) ? instance.capacity(server, resource) : 0;
      slack = slack.add(BigInteger.valueOf(capacity));
    }
    for (int job = 0; job < instance.jobs(); job++) {
      slack = slack.subtract(BigInteger.valueOf(instance.load(job, resource)));
    }
    return slack.max(BigInteger.valueOf(-1)).min(BigInteger.valueOf(AMPLE)).longValueExact();
  }
}
