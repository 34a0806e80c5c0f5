package dev.minmove.bench.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.minmove.bench.stream.Stand.Subject;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.stream.DecidedOffsets;
import dev.minmove.testing.DaemonProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** The heap and the disk of a daemon in a process of its own, whose heap is limited to 1 GB. */
public final class Footprint {
  private static final int SOAK_FLEETS = 10;
  private static final int SOAK_JOBS = 1_000;
  private static final int SOAK_SAMPLES = 10;

  private Footprint() {}

  public static void millionJobs(Stand stand) throws IOException, InterruptedException {
    KafkaSettings kafka = stand.newTopics();
    try (DaemonProcess daemon = DaemonProcess.on(kafka, stand.directoryOf(kafka));
        Traffic traffic = new Traffic(kafka, 100, 10_000)) {
      daemon.start().awaitReady();
      report("no jobs", daemon);
      traffic.sendFleets();
      for (int fleet = 0; fleet < 100; fleet++) {
        traffic.sendScrape(fleet);
      }
      traffic.producer.flush();
      stand.awaitIdle(new Subject(kafka, () -> 0, () -> {}));
      Stand.requireNoRejects(kafka);
      report("1,000,000 jobs in 100 fleets", daemon);
      daemon.process().terminate();
      timeStart("after SIGTERM", daemon);
      timeStart("after kill -9", daemon);
    }
  }

  /**
   * Each second: 2,000 readings with ids, and in each fleet a scrape, a spike and a job replaced.
   */
  public static void soak(Stand stand, Duration length) throws IOException, InterruptedException {
    KafkaSettings kafka = stand.newTopics();
    try (DaemonProcess daemon = DaemonProcess.on(kafka, stand.directoryOf(kafka));
        Traffic traffic = new Traffic(kafka, SOAK_FLEETS, SOAK_JOBS)) {
      daemon.start().awaitReady();
      traffic.sendFleets();
      SplittableRandom random = new SplittableRandom(3);
      long start = System.nanoTime();
      for (int second = 1; second <= length.toSeconds(); second++) {
        for (int fleet = 0; fleet < SOAK_FLEETS; fleet++) {
          sendSecond(traffic, random, fleet, second);
          long dueMillis = (second - 1) * 1_000L + (fleet + 1) * 1_000 / SOAK_FLEETS;
          Thread.sleep(Math.max(0, dueMillis - (System.nanoTime() - start) / 1_000_000));
        }
        if (second % Math.max(1, length.toSeconds() / SOAK_SAMPLES) == 0) {
          report("after " + second + " s", daemon);
        }
      }
      Stand.requireNoRejects(kafka);
      long decided = DecidedOffsets.read(kafka).values().stream().mapToLong(end -> end).sum();
      System.out.printf("%,d journal offsets decided%n", decided);
    }
  }

  private static void sendSecond(Traffic traffic, SplittableRandom random, int fleet, int second) {
    traffic.sendScrape(fleet);
    for (int reading = 0; reading < 200; reading++) {
      traffic.sendReading(
          fleet, random.nextInt(SOAK_JOBS), ",\"id\":\"" + second + "-" + reading + "\"");
    }
    if (second > 1) {
      traffic.send(fleet, "JobRemoved", "\"job\":\"guest-" + (second - 1) + "\"");
    }
    traffic.sendJob(
        fleet, "guest-" + second, random.nextInt(SOAK_JOBS / Traffic.JOBS_PER_SERVER), false);
    traffic.sendSpike(fleet, random.nextInt(SOAK_JOBS), 60, Instant.now());
  }

  private static void timeStart(String when, DaemonProcess daemon) throws IOException {
    long start = System.nanoTime();
    daemon.start().awaitReady();
    report("ready %.0f s %s".formatted((System.nanoTime() - start) / 1e9, when), daemon);
  }

  private static void report(String when, DaemonProcess daemon) throws IOException {
    try (Stream<Path> files = Files.walk(daemon.dataDirectory())) {
      long disk = files.mapToLong(file -> file.toFile().length()).sum();
      System.out.printf(
          "%-30s live heap %4.0f MB, stores %5.1f MB%n", when, liveHeap(daemon) / 1e6, disk / 1e6);
    }
  }

  /** A class histogram collects all garbage first, and ends with the total in bytes. */
  private static long liveHeap(DaemonProcess daemon) throws IOException {
    String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
    Process histogram =
        new ProcessBuilder(jcmd, String.valueOf(daemon.process().pid()), "GC.class_histogram")
            .start();
    String text = new String(histogram.getInputStream().readAllBytes(), UTF_8).strip();
    return Long.parseLong(text.substring(text.lastIndexOf(' ') + 1));
  }
}
