package dev.minmove.fleet.simulation;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Event;
import dev.minmove.solver.Resources;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;

/**
 * Looks at a site now and then, and tells the fleet: late, with gaps, twice, or by a wrong clock.
 */
final class ImperfectFeed {
  /** Takes an event and its delay. */
  interface Post {
    void send(Event event, Duration delay);
  }

  private final String source;
  private final Random random;
  private final Duration skew;

  /** The one resource that it reports; null for an inventory. */
  private final String resource;

  private int lossPercent;
  private int repeatPercent;
  private int longestDelaySeconds;

  ImperfectFeed(String source, String resource, Duration skew, Random random) {
    this.source = source;
    this.resource = resource;
    this.skew = skew;
    this.random = random;
    lossPercent = List.of(0, 3, 20).get(random.nextInt(3));
    repeatPercent = List.of(0, 10).get(random.nextInt(2));
    longestDelaySeconds = List.of(0, 45, 300).get(random.nextInt(3));
  }

  /** Ends every fault but that of its clock. */
  void mend() {
    lossPercent = 0;
    repeatPercent = 0;
    longestDelaySeconds = 0;
  }

  void look(SimulatedSite site, Instant now, Post post) {
    Instant time = now.plus(skew);
    List<Change> changes = resource == null ? inventory(site, time) : List.of(scrape(site));
    int delayMillis = random.nextInt(longestDelaySeconds * 1000 + 1);
    int spacingMillis = random.nextInt(longestDelaySeconds * 5 + 1);
    for (int i = 0; i < changes.size(); i++) {
      Event event = new Event("f", time, null, i < changes.size() - 1, changes.get(i), source);
      if (random.nextInt(100) >= lossPercent) {
        post.send(event, Duration.ofMillis(delayMillis + (long) i * spacingMillis));
      }
      if (random.nextInt(100) < repeatPercent) {
        post.send(event, Duration.ofSeconds(random.nextInt(400)));
      }
    }
  }

  /** As on a real platform, a stopped job is not listed. */
  private static List<Change> inventory(SimulatedSite site, Instant time) {
    List<Change> changes = new ArrayList<>();
    site.servers.forEach(
        (id, server) ->
            changes.add(
                new Change.ServerSet(id, server.capacity(), server.state(), server.labels())));
    site.jobs.forEach(
        (id, job) -> {
          if (!job.stopped) {
            changes.add(
                new Change.JobSet(
                    id, job.server, null, job.pinned, job.moveCost, job.group, job.requires));
          }
        });
    changes.add(new Change.UnseenRemoved(time, null));
    return changes;
  }

  private Change scrape(SimulatedSite site) {
    List<Change.LoadChanged> loads = new ArrayList<>();
    site.jobs.forEach(
        (id, job) ->
            loads.add(
                new Change.LoadChanged(
                    id,
                    Resources.ofThousandths(Map.of(resource, job.load.thousandths(resource))))));
    return new Change.LoadsChanged(loads);
  }
}
