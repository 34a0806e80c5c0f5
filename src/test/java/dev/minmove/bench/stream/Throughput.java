package dev.minmove.bench.stream;

import dev.minmove.bench.stream.Stand.Subject;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.DoubleStream;

/**
 * How fast a queue of events is worked off. Each round is written in one transaction, and timed
 * from its commit, so the producer takes no share of the machine. The subjects take turns.
 */
public final class Throughput {
  private static final int WARM_UP_ROUNDS = 3;
  private static final int ROUNDS = 5;
  private static final int EVENTS = 300_000;
  private static final int READINGS = 1_500_000;

  /** A subject, its fleets, and what one round sends. */
  private record Lane(
      Subject subject, int fleets, int jobs, int records, ObjIntConsumer<Traffic> send) {
    static Lane ofReadings(Subject subject, int fleets, int jobs) {
      return new Lane(subject, fleets, jobs, EVENTS, (traffic, count) -> traffic.sendReading());
    }

    static Lane ofScrapes(Subject subject, int fleets, int jobs) {
      return new Lane(
          subject,
          fleets,
          jobs,
          READINGS / jobs,
          (traffic, count) -> traffic.sendScrape(count % fleets));
    }
  }

  private Throughput() {}

  public static void events(Stand stand) throws InterruptedException {
    double[][] rates =
        race(
            stand,
            Lane.ofReadings(stand.bare(), 8, 1_000),
            Lane.ofReadings(stand.daemon(), 8, 1_000));
    report("single events, bare", rates[0], 1, "events/s");
    report("single events, daemon", rates[1], 1, "events/s");
    System.out.printf("daemon / bare: %.2f%n", median(rates[1]) / median(rates[0]));
  }

  public static void scrapes(Stand stand) throws InterruptedException {
    double[][] rates =
        race(
            stand,
            Lane.ofScrapes(stand.daemon(), 8, 1_000),
            Lane.ofScrapes(stand.daemon(), 8, 10_000));
    report("scrapes of 1,000 jobs", rates[0], 1_000, "readings/s");
    report("scrapes of 10,000 jobs", rates[1], 10_000, "readings/s");
  }

  public static void scale(Stand stand) throws InterruptedException {
    double[][] rates =
        race(
            stand,
            Lane.ofReadings(stand.daemon(), 1, 1_000),
            Lane.ofReadings(stand.daemon(), 1, 100_000));
    report("one fleet of 1,000 jobs", rates[0], 1, "events/s");
    report("one fleet of 100,000 jobs", rates[1], 1, "events/s");
    System.out.printf("cost per event, large / small: %.2f%n", median(rates[0]) / median(rates[1]));
  }

  /** Returns records a second, by lane and round. */
  private static double[][] race(Stand stand, Lane... lanes) throws InterruptedException {
    List<Traffic> traffic = Arrays.stream(lanes).map(Throughput::open).toList();
    double[][] rates = new double[lanes.length][ROUNDS];
    for (int lane = 0; lane < lanes.length; lane++) {
      time(stand, lanes[lane], traffic.get(lane), traffic.get(lane)::sendFleets);
    }
    for (int round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
      for (int index = 0; index < lanes.length; index++) {
        Lane lane = lanes[index];
        Traffic source = traffic.get(index);
        Runnable write =
            () -> {
              for (int count = 0; count < lane.records(); count++) {
                lane.send().accept(source, count);
              }
            };
        rates[index][Math.max(0, round)] = lane.records() / time(stand, lane, source, write);
      }
    }
    traffic.forEach(Traffic::close);
    for (Lane lane : lanes) {
      Stand.requireNoRejects(lane.subject().kafka());
      lane.subject().close();
    }
    return rates;
  }

  private static Traffic open(Lane lane) {
    Traffic traffic =
        new Traffic(
            lane.subject()
                .kafka()
                .with("transactional.id", "traffic-" + lane.subject().kafka().topics().prefix())
                .with("batch.size", "131072"),
            lane.fleets(),
            lane.jobs());
    traffic.producer.initTransactions();
    return traffic;
  }

  private static double time(Stand stand, Lane lane, Traffic traffic, Runnable write)
      throws InterruptedException {
    traffic.producer.beginTransaction();
    write.run();
    traffic.producer.flush();
    long start = System.nanoTime();
    traffic.producer.commitTransaction();
    stand.awaitIdle(lane.subject());
    return (System.nanoTime() - start) / 1e9;
  }

  private static void report(String what, double[] rates, int factor, String unit) {
    System.out.printf(
        "%-28s %,10.0f %s (%,.0f to %,.0f)%n",
        what,
        median(rates) * factor,
        unit,
        DoubleStream.of(rates).min().orElseThrow() * factor,
        DoubleStream.of(rates).max().orElseThrow() * factor);
  }

  private static double median(double[] values) {
    return DoubleStream.of(values).sorted().toArray()[values.length / 2];
  }
}
