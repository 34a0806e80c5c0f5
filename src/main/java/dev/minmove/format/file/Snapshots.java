package dev.minmove.format.file;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Event;
import dev.minmove.format.text.InputOptions;
import dev.minmove.format.text.Source;
import dev.minmove.solver.Problem;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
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
   * Returns the events that set every field of every server, group and job, as one batch.
   *
   * @param time null for the time of their arrival
   */
  public static List<Event> events(Problem problem, String fleet, @Nullable Instant time) {
    List<Change> changes = new ArrayList<>();
    problem.servers().forEach(server -> changes.add(Change.ServerSet.of(server)));
    problem.groups().forEach(group -> changes.add(Change.GroupSet.of(group)));
    problem.jobs().forEach(job -> changes.add(Change.JobSet.of(job)));
    List<Event> events = new ArrayList<>(changes.size());
    for (Change change : changes) {
      events.add(new Event(fleet, time, null, events.size() < changes.size() - 1, change));
    }
    return events;
  }
}
