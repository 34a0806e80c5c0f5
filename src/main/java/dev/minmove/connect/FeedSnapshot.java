package dev.minmove.connect;

import dev.minmove.connect.feed.FeedObserver;
import dev.minmove.connect.feed.FeedSettings;
import dev.minmove.connect.feed.Observation;
import dev.minmove.connect.settings.Redactor;
import dev.minmove.fleet.event.Change;
import dev.minmove.format.InputException;
import dev.minmove.format.Text;
import dev.minmove.solver.Group;
import dev.minmove.solver.Job;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Server;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** A fleet as its feeds show it when each is asked once. It needs no Kafka, and moves nothing. */
public final class FeedSnapshot {
  private final Map<String, Server> servers = new LinkedHashMap<>();
  private final Map<String, Group> groups = new LinkedHashMap<>();
  private final Map<String, Job> jobs = new LinkedHashMap<>();
  private final Redactor redactor;
  private final Consumer<String> notes;

  private FeedSnapshot(Redactor redactor, Consumer<String> notes) {
    this.redactor = redactor;
    this.notes = notes;
  }

  /**
   * Asks the feeds.
   *
   * @param notes takes a line for each thing that was left out or pinned
   * @throws InputException if any feed fails, as a part of a fleet would mislead
   */
  public static Problem take(FleetConnection fleet, Redactor redactor, Consumer<String> notes) {
    FeedSnapshot snapshot = new FeedSnapshot(redactor, notes);
    List<FeedSettings> measuring = new ArrayList<>();
    for (FeedSettings feed : fleet.feeds()) {
      if (feed.feed().measures().isEmpty()) {
        snapshot.ask(feed);
      } else {
        measuring.add(feed);
      }
    }
    if (snapshot.servers.isEmpty()) {
      throw new InputException(
          "no feed of fleet %s lists any servers; a snapshot needs a file, proxmox or kubernetes feed"
              .formatted(Text.quote(fleet.fleet())));
    }
    measuring.forEach(snapshot::ask);
    return new Problem(
        List.copyOf(snapshot.servers.values()),
        List.copyOf(snapshot.jobs.values()),
        List.copyOf(snapshot.groups.values()));
  }

  private void ask(FeedSettings feed) {
    String about = "feed " + feed.name() + ": ";
    try (FeedObserver observer = new FeedObserver(feed)) {
      Observation observation = observer.observe();
      observation.notes().forEach(note -> notes.accept(redactor.clean(about + note)));
      if (observation instanceof Observation.WholeFleet whole) {
        whole.fleet().servers().forEach(server -> servers.put(server.id(), server));
        whole.fleet().groups().forEach(group -> groups.put(group.id(), group));
        whole.fleet().jobs().forEach(job -> jobs.put(job.id(), job));
      } else {
        measure((Observation.LoadsOnly) observation, about);
      }
    } catch (PlatformException e) {
      // Without its cause, whose message has not been cleaned.
      throw new InputException(redactor.clean(about + e.getMessage()));
    }
  }

  private void measure(Observation.LoadsOnly observation, String about) {
    if (!observation.faults().isEmpty()) {
      throw new PlatformException(String.join("; ", observation.faults()));
    }
    Map<String, Job> unmeasured = new LinkedHashMap<>(jobs);
    List<String> unknown = new ArrayList<>();
    for (Change.LoadChanged reading : observation.loads()) {
      Job job = unmeasured.remove(reading.job());
      if (job == null) {
        unknown.add(reading.job());
      } else {
        jobs.put(job.id(), job.withLoad(job.load().updatedBy(reading.load())));
      }
    }
    if (!unknown.isEmpty()) {
      notes.accept(redactor.clean(about + "no feed lists " + some(unknown)));
    }
    if (!unmeasured.isEmpty()) {
      notes.accept(redactor.clean(about + "no reading for " + some(unmeasured.keySet())));
    }
  }

  private static String some(Collection<String> ids) {
    return Text.count(ids.size(), "job") + ", such as " + Text.quote(ids.iterator().next());
  }
}
