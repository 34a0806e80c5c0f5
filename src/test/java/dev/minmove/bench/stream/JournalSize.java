package dev.minmove.bench.stream;

import dev.minmove.bench.stream.Stand.Subject;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.testing.Committed;
import java.util.SplittableRandom;
import java.util.function.Supplier;

/** What a reading of two resources takes in the journal's files, in scrapes of 10,000 jobs. */
public final class JournalSize {
  private static final int JOBS = 10_000;
  private static final int SCRAPES = 10;

  private JournalSize() {}

  public static void measure(Stand stand) throws InterruptedException {
    SplittableRandom random = new SplittableRandom(1);
    try (Subject daemon = stand.daemon();
        Traffic traffic = new Traffic(daemon.kafka(), 1, JOBS)) {
      traffic.sendFleets();
      for (int server = 0; server < JOBS / Traffic.JOBS_PER_SERVER; server++) {
        String fields = "\"server\":\"%s\",\"capacity\":{\"mem\":\"1Ti\"}";
        traffic.send(0, "ServerSet", fields.formatted(Traffic.server(server)));
      }
      report(stand, daemon, traffic, "loads of two digits", traffic::load);
      report(
          stand,
          daemon,
          traffic,
          "millicores, and 4 KiB pages in bytes",
          () ->
              "{\"cpu\":%s,\"mem\":%s}"
                  .formatted(random.nextInt(8_000) / 1e3, 4_096L * random.nextInt(4 << 20)));
      Stand.requireNoRejects(daemon.kafka());
    }
  }

  private static void report(
      Stand stand, Subject daemon, Traffic traffic, String what, Supplier<String> load)
      throws InterruptedException {
    traffic.producer.flush();
    stand.awaitIdle(daemon);
    long[] before = bytes(stand, daemon.kafka());
    for (int scrape = 0; scrape < SCRAPES; scrape++) {
      // Each in a transaction of its own, as when they come half a minute apart.
      traffic.sendScrape(0, load);
      traffic.producer.flush();
      stand.awaitIdle(daemon);
    }
    long[] after = bytes(stand, daemon.kafka());
    double readings = JOBS * SCRAPES;
    System.out.printf(
        "%-38s %4.1f journal bytes a reading, %4.1f before compression%n",
        what, (after[0] - before[0]) / readings, (after[1] - before[1]) / readings);
  }

  /** Those of the journal's files, and those of its values. */
  private static long[] bytes(Stand stand, KafkaSettings kafka) {
    String journal = kafka.topics().journal();
    return new long[] {
      stand.bytesOnDisk(journal),
      Committed.records(kafka, journal).stream().mapToLong(record -> record.value().length).sum()
    };
  }
}
