package dev.minmove.bench;

import dev.minmove.bench.stream.Footprint;
import dev.minmove.bench.stream.JournalSize;
import dev.minmove.bench.stream.Latency;
import dev.minmove.bench.stream.Stand;
import dev.minmove.bench.stream.Throughput;
import java.time.Duration;

/** Measures the daemon beside a bare Streams topology. docs/performance.md has the method. */
public final class StreamBenchmark {
  private StreamBenchmark() {}

  public static void main(String[] args) throws Exception {
    if (args.length == 0) {
      System.err.println(
          "Name one or more of: events scrapes latency scale journal memory soak soak=SECONDS");
      System.exit(2);
    }
    try (Stand stand = new Stand()) {
      for (String scenario : args) {
        String[] words = scenario.split("=", 2);
        switch (words[0]) {
          case "events" -> Throughput.events(stand);
          case "scrapes" -> Throughput.scrapes(stand);
          case "scale" -> Throughput.scale(stand);
          case "journal" -> JournalSize.measure(stand);
          case "latency" -> Latency.compare(stand);
          case "memory" -> Footprint.millionJobs(stand);
          case "soak" ->
              Footprint.soak(
                  stand, Duration.ofSeconds(words.length == 1 ? 600 : Long.parseLong(words[1])));
          default -> throw new IllegalArgumentException("no scenario " + scenario);
        }
      }
    }
  }
}
