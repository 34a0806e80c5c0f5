package dev.minmove.fleet.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Predicate;

/**
 * Every value that each fact of a site has had, to tell whether a picture is older than it need be.
 */
final class TruthLog {
  private final Map<String, NavigableMap<Instant, Object>> values = new HashMap<>();
  private final Map<String, Instant> told = new HashMap<>();

  /** Notes the site as it is at a time later than any before. */
  void note(SimulatedSite site, Instant time) {
    site.servers.forEach(
        (id, server) -> {
          note(id + " state", server.state(), time);
          note(id + " capacity", server.capacity(), time);
        });
    site.jobs.forEach(
        (id, job) -> {
          note(id + " place", String.valueOf(job.server), time);
          note(id + " pin", job.pinned, time);
          SimulatedSite.RESOURCES.forEach(
              name -> note(id + " " + name, job.load.thousandths(name), time));
        });
  }

  private void note(String fact, Object value, Instant time) {
    NavigableMap<Instant, Object> past = values.computeIfAbsent(fact, unused -> new TreeMap<>());
    if (past.isEmpty() || !past.lastEntry().getValue().equals(value)) {
      past.put(time, value);
    }
  }

  /**
   * Notes that the fleet has heard of a fact as of a time, and holds its picture to the newest that
   * it has heard.
   */
  void check(String fact, Instant observed, Object pictured) {
    Instant newest = told.merge(fact, observed, (a, b) -> a.isAfter(b) ? a : b);
    NavigableMap<Instant, Object> past = values.get(fact);
    assertThat(past.tailMap(past.floorKey(newest), true).values())
        .as("%s since %s", fact, newest)
        .contains(pictured);
  }

  /** Notes that the fleet has forgotten a server or job, with all that it had heard of it. */
  void forget(Predicate<String> gone) {
    told.keySet().removeIf(fact -> gone.test(fact.substring(0, fact.indexOf(' '))));
  }
}
