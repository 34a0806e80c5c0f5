package dev.minmove.audit.report;

import dev.minmove.audit.history.DecidedEntry;
import dev.minmove.fleet.Fleet;
import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.output.Cause;
import dev.minmove.fleet.output.Plan;
import dev.minmove.fleet.view.FleetSummary;
import dev.minmove.fleet.view.ServerView;
import dev.minmove.solver.Resources;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** One fleet over time, in a bounded number of equal intervals that widen as the record grows. */
final class Timeline {
  static final int MAX_INTERVALS = 320;

  /** The worst of one interval. Loads are fractions of capacity. */
  static final class Interval {
    /** The whole fleet's, by resource; empty before the first sample. */
    final SortedMap<String, Double> load = new TreeMap<>();

    /** False if its loads are only carried over from the interval before. */
    boolean sampled;

    double fullestServer;
    long overloadedServers;
    long plans;
    long moves;

    private Interval absorb(Interval other) {
      other.load.forEach((resource, share) -> load.merge(resource, share, Math::max));
      fullestServer = Math.max(fullestServer, other.fullestServer);
      overloadedServers = Math.max(overloadedServers, other.overloadedServers);
      sampled |= other.sampled;
      plans += other.plans;
      moves += other.moves;
      return this;
    }
  }

  private final long startMillis;
  private List<Interval> intervals = new ArrayList<>();
  private long widthMillis = 10;
  private Interval latest = new Interval();
  private int stillOverloaded;
  private long readingsSinceSample;

  Timeline(Instant start) {
    this.startMillis = start.toEpochMilli();
  }

  void add(DecidedEntry step, Fleet fleet) {
    FleetSummary summary = fleet.summary();
    Interval interval = intervalAt(summary.clock().toEpochMilli());
    boolean changed = stillOverloaded != summary.overloadedServers();
    stillOverloaded = summary.overloadedServers();
    interval.overloadedServers = Math.max(interval.overloadedServers, stillOverloaded);
    step.recorded().plans().forEach(plan -> add(plan, interval));
    // A sample costs as much as the fleet has servers, so one is taken for that many readings.
    readingsSinceSample +=
        step.entry().event().change() instanceof Change.LoadsChanged scrape
            ? scrape.loads().size()
            : 1;
    if (!summary.batchOpen()
        && (changed || !interval.sampled || readingsSinceSample >= summary.servers())) {
      readingsSinceSample = 0;
      latest = sample(fleet);
      interval.absorb(latest);
      interval.sampled = true;
    }
  }

  List<Interval> intervals() {
    return intervals;
  }

  Instant startOf(int interval) {
    return Instant.ofEpochMilli(startMillis + interval * widthMillis);
  }

  private Interval intervalAt(long millis) {
    long elapsed = Math.max(0, millis - startMillis);
    while (elapsed / widthMillis >= MAX_INTERVALS) {
      widen();
    }
    while (intervals.size() <= elapsed / widthMillis) {
      Interval next = new Interval().absorb(latest);
      next.overloadedServers = stillOverloaded;
      intervals.add(next);
    }
    return intervals.get(intervals.size() - 1);
  }

  private void widen() {
    List<Interval> wider = new ArrayList<>();
    for (int i = 0; i < intervals.size(); i += 2) {
      Interval first = intervals.get(i);
      wider.add(i + 1 < intervals.size() ? first.absorb(intervals.get(i + 1)) : first);
    }
    intervals = wider;
    widthMillis *= 2;
  }

  /** Where moves are taken as made at once, only a plan's cause remembers the overload. */
  private static void add(Plan plan, Interval interval) {
    interval.plans++;
    interval.moves += plan.repair().moves().size();
    List<Cause.Overload> overloads = plan.cause().overloads();
    for (Cause.Overload overload : overloads) {
      double share = share(overload.load().doubleValue(), overload.capacity().doubleValue());
      interval.fullestServer = Math.max(interval.fullestServer, share);
    }
    long overloaded =
        overloads.stream()
            .filter(overload -> overload.load().compareTo(overload.capacity()) > 0)
            .map(Cause.Overload::server)
            .distinct()
            .count();
    interval.overloadedServers = Math.max(interval.overloadedServers, overloaded);
  }

  private static Interval sample(Fleet fleet) {
    Interval sample = new Interval();
    Map<String, Double> capacities = new HashMap<>();
    for (ServerView server : fleet.view().servers()) {
      server
          .load()
          .forEach((name, load) -> sample.load.merge(name, load.doubleValue(), Double::sum));
      Resources capacity = server.server().usable();
      for (int i = 0; server.server().state().keepsJobs() && i < capacity.size(); i++) {
        double room = capacity.thousandths(i) / 1000.0;
        Number load = server.load().get(capacity.name(i));
        capacities.merge(capacity.name(i), room, Double::sum);
        sample.fullestServer =
            Math.max(sample.fullestServer, load == null ? 0 : share(load.doubleValue(), room));
      }
    }
    sample.load.replaceAll((name, load) -> share(load, capacities.getOrDefault(name, 0.0)));
    return sample;
  }

  private static double share(double load, double capacity) {
    return capacity > 0 ? load / capacity : 0;
  }
}
