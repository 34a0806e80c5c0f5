package dev.minmove.bench;

import dev.minmove.fleet.Backstops;
import dev.minmove.fleet.Fleet;
import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.solver.Group;
import dev.minmove.solver.Job;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;

/** What one event costs in a small and a large fleet, where every job is in a group with racks. */
public final class GroupEventBench {
  private static final int JOBS_ON_A_SERVER = 10;
  private static final int RACKS = 10;
  private static final int REPLICAS = 4;
  private static final int EVENTS = 20_000;
  private static final Instant START = Instant.parse("2026-01-01T00:00:00Z");

  private final Fleet fleet = new Fleet("f");
  private final Random random = new Random(1);
  private final int servers;
  private final int jobs;
  private long offset;

  private GroupEventBench(int servers) {
    this.servers = servers;
    jobs = servers * JOBS_ON_A_SERVER;
    for (int i = 0; i < servers; i++) {
      send(server(i), true);
    }
    for (int i = 0; i < jobs / REPLICAS; i++) {
      send(group(i), true);
    }
    for (int i = 0; i < jobs; i++) {
      send(job(i), i < jobs - 1);
    }
  }

  public static void main(String[] args) {
    new GroupEventBench(100).microsByEvent();
    Map<String, Double> small = new GroupEventBench(100).microsByEvent();
    Map<String, Double> large = new GroupEventBench(10_000).microsByEvent();
    Figures.printHeadings(List.of("event", "µs at 1,000 jobs", "µs at 100,000 jobs", "ratio"));
    small.forEach(
        (event, micros) ->
            Figures.printRow(
                List.of(
                    event,
                    "%.1f".formatted(micros),
                    "%.1f".formatted(large.get(event)),
                    "%.1f".formatted(large.get(event) / micros))));
  }

  private Map<String, Double> microsByEvent() {
    Map<String, Double> micros = new LinkedHashMap<>();
    micros.put(
        "LoadChanged", micros(() -> new Change.LoadChanged("j" + random.nextInt(jobs), load())));
    micros.put("JobSet", micros(() -> job(random.nextInt(jobs))));
    micros.put("GroupSet", micros(() -> group(random.nextInt(jobs / REPLICAS))));
    micros.put("ServerSet", micros(() -> server(random.nextInt(servers))));
    return micros;
  }

  private double micros(Supplier<Change> changes) {
    List<Double> rounds = new ArrayList<>();
    for (int round = 0; round < 5; round++) {
      long start = System.nanoTime();
      for (int i = 0; i < EVENTS; i++) {
        send(changes.get(), false);
      }
      rounds.add(Figures.millisSince(start) * 1_000 / EVENTS);
    }
    return Figures.median(rounds);
  }

  private Change server(int number) {
    return Change.ServerSet.of(
        new Server("s" + number, Resources.of("cpu", 100))
            .withLabels(Map.of("rack", "r" + number % RACKS))
            .withReserved(Resources.of("cpu", 1 + random.nextInt(9))));
  }

  private Change group(int number) {
    return Change.GroupSet.of(
        new Group("g" + number).withMaxPer(Map.of("rack", 1)).withMaxMoving(1 + random.nextInt(2)));
  }

  /** The replicas of a group are on neighbouring servers, and so in different racks. */
  private Change job(int number) {
    return Change.JobSet.of(
        new Job("j" + number, load(), "s" + number % servers)
            .withGroups(List.of("g" + number / REPLICAS))
            .withPriority(random.nextInt(3)));
  }

  private Resources load() {
    return Resources.of("cpu", 1 + random.nextInt(8));
  }

  private void send(Change change, boolean more) {
    Instant now = START.plusMillis(offset);
    Event event = new Event("f", now, null, more, change);
    JournalEntry entry = new JournalEntry(event, now, JournalEntry.Origin.PRODUCER, false);
    if (!fleet.apply(entry, offset++, Backstops.NEVER).plans().isEmpty()) {
      throw new IllegalStateException(
          "the fleet was meant to stay healthy, but " + change + " gave a plan");
    }
    fleet.takeChanges();
  }
}
