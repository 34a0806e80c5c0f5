package dev.minmove.solver.waves;

/**
 * Tarjan's strongly connected components of the graph whose nodes are servers and whose arcs are
 * moves. A component comes after all those that it sends jobs to. A search costs time in proportion
 * to what its roots reach, not to the fleet.
 */
final class MoveCycles {
  private static final int OPEN = -1;

  private final PendingMoves routes;
  private final int[] visit;
  private final int[] lowest;
  private final int[] nextMove;
  private final int[] component;
  private final int[] path;
  private final int[] open;
  private final int[] closed;
  private final int[] starts;
  private int visits;
  private int opened;
  private int count;

  MoveCycles(PendingMoves routes) {
    this.routes = routes;
    int servers = routes.instance().servers();
    visit = new int[servers];
    lowest = new int[servers];
    nextMove = new int[servers];
    component = new int[servers];
    path = new int[servers];
    open = new int[servers];
    closed = new int[servers];
    starts = new int[servers + 1];
  }

  /** Finds the components that the roots reach, and forgets earlier ones. */
  void find(int[] roots) {
    for (int i = 0; i < starts[count]; i++) {
      visit[closed[i]] = 0;
    }
    visits = 0;
    count = 0;
    for (int root : roots) {
      if (root >= 0 && visit[root] == 0) {
        search(root);
      }
    }
  }

  private void search(int root) {
    int depth = 0;
    path[0] = enter(root);
    while (depth >= 0) {
      int server = path[depth];
      if (nextMove[server] == routes.end(server)) {
        if (lowest[server] == visit[server]) {
          close(server);
        }
        depth--;
      } else {
        int target = routes.to(nextMove[server]);
        if (visit[target] == 0) {
          path[++depth] = enter(target);
        } else {
          if (component[target] == OPEN) {
            lowest[server] = Math.min(lowest[server], lowest[target]);
          }
          nextMove[server]++;
        }
      }
    }
  }

  private int enter(int server) {
    visit[server] = ++visits;
    lowest[server] = visits;
    nextMove[server] = routes.first(server);
    component[server] = OPEN;
    open[opened++] = server;
    return server;
  }

  private void close(int root) {
    int end = starts[count];
    while (component[root] == OPEN) {
      int server = open[--opened];
      component[server] = count;
      closed[end++] = server;
    }
    starts[++count] = end;
  }

  int count() {
    return count;
  }

  /** Returns the component of a server that was reached. */
  int of(int server) {
    return component[server];
  }

  /** Returns whether a move from a server that was reached lies on a cycle. */
  boolean onCycle(int move) {
    return component[routes.from(move)] == component[routes.to(move)];
  }

  /** Returns the moves that leave the servers of a component, for each other or for elsewhere. */
  int[] moves(int number) {
    int size = 0;
    for (int i = starts[number]; i < starts[number + 1]; i++) {
      size += routes.end(closed[i]) - routes.first(closed[i]);
    }
    int[] moves = new int[size];
    for (int i = starts[number]; i < starts[number + 1]; i++) {
      for (int move = routes.first(closed[i]); move < routes.end(closed[i]); move++) {
        moves[moves.length - size--] = move;
      }
    }
    return moves;
  }
}
