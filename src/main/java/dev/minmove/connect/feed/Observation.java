package dev.minmove.connect.feed;

import dev.minmove.fleet.event.Change;
import dev.minmove.solver.Problem;
import java.time.Instant;
import java.util.List;

/** What a feed has seen. */
public sealed interface Observation {
  /** Returns a time at which it was true. If in doubt, the earlier: when the asking began. */
  Instant time();

  /** Returns what was left out or pinned, and why. Each note is logged when it first appears. */
  List<String> notes();

  /**
   * All the servers, jobs and groups that the feed knows: those that it showed before and does not
   * show now are gone. A resource that a job's load does not name keeps its reading.
   */
  record WholeFleet(Problem fleet, Instant time, List<String> notes) implements Observation {}

  /**
   * Loads of jobs that something else describes.
   *
   * @param faults why some resources are missing; the others still count
   */
  record LoadsOnly(
      List<Change.LoadChanged> loads, Instant time, List<String> notes, List<String> faults)
      implements Observation {}
}
