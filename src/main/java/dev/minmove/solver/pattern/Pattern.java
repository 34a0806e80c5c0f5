package dev.minmove.solver.pattern;

/**
 * One legal content of a server, as a change from its residents: so many more or fewer of a kind.
 */
final class Pattern {
  private final PatternServer host;
  private final int server;
  private final int[] kinds;
  private final int[] changes;
  private final long cost;

  Pattern(Subproblem problem, int server, int[] kinds, int[] changes) {
    host = problem.host(server);
    this.server = server;
    this.kinds = kinds;
    this.changes = changes;
    long leaving = 0;
    for (int i = 0; i < kinds.length; i++) {
      leaving += Math.max(0, -changes[i]) * problem.kinds().cost(kinds[i]);
    }
    cost = leaving;
  }

  PatternServer host() {
    return host;
  }

  boolean isLegal() {
    return host.isLegal(this);
  }

  /** Returns the server's number in the subproblem. */
  int server() {
    return server;
  }

  int size() {
    return kinds.length;
  }

  int kind(int index) {
    return kinds[index];
  }

  int change(int index) {
    return changes[index];
  }

  /** Returns the cost of the jobs that leave. */
  long cost() {
    return cost;
  }
}
