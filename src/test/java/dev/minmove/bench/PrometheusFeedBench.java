package dev.minmove.bench;

import static java.util.stream.Collectors.joining;

import dev.minmove.connect.ConnectionFile;
import dev.minmove.connect.ConnectionFolder;
import dev.minmove.connect.Connections;
import dev.minmove.connect.PrometheusServer;
import dev.minmove.connect.http.HttpEndpoint;
import dev.minmove.fleet.Fleet;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.daemon.Daemon;
import dev.minmove.kafka.daemon.DaemonSettings;
import dev.minmove.kafka.stream.LocalFleets;
import dev.minmove.solver.Job;
import dev.minmove.testing.TestBroker;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.kafka.common.utils.Utils;

/**
 * The time from a real Prometheus taking a query of 100,000 series until the daemon's fleet has all
 * of the loads, beside the time to only fetch that answer. Each value is the time of its query.
 */
public final class PrometheusFeedBench {
  private static final int JOBS = 100_000;
  private static final int SERVERS = 5_000;
  private static final int ROUNDS = 9;
  private static final long CYCLE_MILLIS = 1_000_000;
  private static final String QUERY = "site_cores + time() % 1000";

  private PrometheusFeedBench() {}

  public static void main(String[] args) throws Exception {
    Path directory = Files.createTempDirectory("minmove-bench");
    KafkaSettings kafka = TestBroker.newSettings();
    String metrics = lines(JOBS, i -> "site_cores{site=\"site-" + i + ".example\"} 1");
    try (PrometheusServer prometheus = new PrometheusServer(directory, "15s", metrics);
        Daemon daemon = Daemon.start(DaemonSettings.of(kafka, directory.resolve("data")))) {
      daemon.awaitReady();
      double fetch = fetchMillis(prometheus.url());
      List<Double> rounds;
      try (Connections connections =
          Connections.start(connection(directory, prometheus.url()), kafka, null)) {
        rounds = measure(daemon.bean(LocalFleets.class));
      }
      // The first answer waits behind the inventory of the whole fleet.
      List<Double> later = rounds.subList(1, rounds.size());
      Figures.printHeadings(List.of("fetch alone", "first", "median", "slowest", "ratio to fetch"));
      Figures.printRow(
          List.of(
              Figures.millis(fetch),
              Figures.millis(rounds.get(0)),
              Figures.millis(Figures.median(later)),
              Figures.millis(Collections.max(later)),
              String.format(Locale.ROOT, "%.1f", Figures.median(later) / fetch)));
    } finally {
      Utils.delete(directory.toFile());
    }
    System.exit(0);
  }

  private static ConnectionFile connection(Path directory, String url) {
    ConnectionFolder folder = new ConnectionFolder(directory);
    folder.write("servers.csv", "server,cpu\n" + lines(SERVERS, i -> "web-" + i + ",50000"));
    folder.write(
        "jobs.csv",
        "job,server,cpu\n"
            + lines(JOBS, i -> "site-" + i + ".example,web-" + i % SERVERS + ",0.5"));
    return folder.connect(
        """
        fleet: bench
        feeds:
          - {type: file, path: servers.csv}
          - {type: prometheus, url: '%s', every: 5s, jobLabel: site, queries: {cpu: '%s'}}
        """
            .formatted(url, QUERY));
  }

  private static List<Double> measure(LocalFleets fleets) throws InterruptedException {
    List<Double> rounds = new ArrayList<>();
    for (long last = -1; rounds.size() <= ROUNDS; Thread.sleep(10)) {
      long asked = fleets.read("bench", PrometheusFeedBench::askedAt).orElse(-1L);
      if (asked >= 0 && asked != last) {
        rounds.add((double) Math.floorMod(System.currentTimeMillis() - asked, CYCLE_MILLIS));
        last = asked;
      }
    }
    return rounds;
  }

  /** Returns the time in the loads of 200 jobs across the fleet, or negative if they differ. */
  private static long askedAt(Fleet fleet) {
    long[] loads =
        IntStream.range(0, 200)
            .mapToLong(
                i -> {
                  Job job = fleet.job("site-" + (JOBS - 1 - i * (JOBS / 200)) + ".example");
                  return job == null ? 0 : job.load().thousandths("cpu");
                })
            .distinct()
            .toArray();
    return loads.length == 1 ? loads[0] - 1000 : -1;
  }

  private static double fetchMillis(String url) throws Exception {
    HttpClient client = HttpClient.newHttpClient();
    URI query = URI.create(url + "/api/v1/query?query=" + HttpEndpoint.encode(QUERY));
    List<Double> times = new ArrayList<>();
    for (int round = 0; round < ROUNDS; round++) {
      long start = System.nanoTime();
      client.send(HttpRequest.newBuilder(query).build(), HttpResponse.BodyHandlers.discarding());
      times.add(Figures.millisSince(start));
    }
    return Figures.median(times);
  }

  private static String lines(int count, IntFunction<String> line) {
    return IntStream.range(0, count).mapToObj(line).collect(joining("\n", "", "\n"));
  }
}
