package dev.minmove.solver.model;

/**
 * A fleet with its jobs, servers, resources and quotas as numbers: all that a {@link Ledger} and
 * the playing of waves need to know. An {@link Instance} numbers one problem for a search, and the
 * daemon numbers a fleet that keeps changing.
 */
public interface NumberedFleet {
  /** Returns a number above that of every server. */
  int servers();

  /** Returns a number above that of every resource. */
  int resources();

  long load(int job, int resource);

  long capacity(int server, int resource);

  /** Returns the server on which a job is before any move, or {@link Instance#NOWHERE}. */
  int home(int job);

  /** Returns the jobs that a new ledger finds on a server. The array is shared. */
  int[] residents(int server);

  /** Returns whether a server's state lets jobs stay. */
  boolean keeps(int server);

  boolean isDown(int server);

  /** Returns whether a server meets a job's conditions to stay. */
  boolean suits(int job, int server);

  /** Returns a job's seats in the quotas that make a server illegal. The array is shared. */
  Seat[] seats(int job);

  /** Returns its seats in those that are judged by domain, such as a rack. The array is shared. */
  Seat[] spreadSeats(int job);

  /** Returns its seats in the limits on how many jobs move at once. The array is shared. */
  Seat[] movingSeats(int job);

  /** Returns a number for a counter in the domain of a server; -1 where it is not counted. */
  long cell(int counter, int server);
}
