package dev.minmove.format.file;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Event;
import dev.minmove.format.text.InputOptions;
import dev.minmove.format.text.Source;
import dev.minmove.solver.Job;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Server;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads snapshots in any format, and turns them into events. */
public final class Snapshots {
  private Snapshots() {}

  /** Reads a file, or a folder of two CSV tables. */
  public static Problem read(Path path, InputOptions options) {
    return new SnapshotFiles(List.of(path), options).next().problem();
  }

  /** Reads a source, and leaves it open. */
  public static Problem read(Source source) {
    return new SnapshotFiles(List.of(), source.options()).read(source).problem();
  }

  /**
   * Returns the events that set every field of every server and job, as one batch.
   *
   * @param time null for the time of their arrival
   */
  public static List<Event> events(Problem problem, String fleet, @Nullable Instant time) {
    List<Change> changes = new ArrayList<>();
    for (Server server : problem.servers()) {
      changes.add(
          new Change.ServerSet(server.id(), server.capacity(), server.state(), server.labels()));
    }
    for (Job job : problem.jobs()) {
      String group = Objects.requireNonNullElse(job.antiAffinity(), "");
      changes.add(
          new Change.JobSet(
              job.id(),
              job.server(),
              job.load(),
              job.pinned(),
              job.moveCost(),
              group,
              job.requires()));
    }
    List<Event> events = new ArrayList<>(changes.size());
    for (Change change : changes) {
      events.add(new Event(fleet, time, null, events.size() < changes.size() - 1, change));
    }
    return events;
  }
}
