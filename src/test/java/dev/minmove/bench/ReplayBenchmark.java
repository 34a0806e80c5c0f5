package dev.minmove.bench;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import dev.minmove.cli.Main;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/**
 * Times {@code replay} on a generated log that needs no search, beside a pass that only splits the
 * same file into JSON tokens. Each runs in a new JVM with a 256 MB heap and the launcher's
 * collector, start-up included.
 *
 * <p>Arguments: the readings (10 million) and the jobs (10,000).
 */
public final class ReplayBenchmark {
  private static final int JOBS_PER_SERVER = 10;
  private static final Instant START = Instant.parse("2026-01-01T00:00:00Z");

  /** The bare parse. */
  public static final class Tokens {
    private Tokens() {}

    public static void main(String[] file) throws IOException {
      long tokens = 0;
      try (JsonParser parser = new JsonFactory().createParser(Path.of(file[0]).toFile())) {
        while (parser.nextToken() != null) {
          tokens++;
        }
      }
      System.out.println(tokens + " tokens");
    }
  }

  private ReplayBenchmark() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    int readings = args.length > 0 ? Integer.parseInt(args[0]) : 10_000_000;
    int jobs = args.length > 1 ? Integer.parseInt(args[1]) : 10_000;
    Path log = Files.createTempFile("minmove-replay", ".jsonl");
    try {
      for (boolean scrapes : new boolean[] {true, false}) {
        write(log, readings / jobs, jobs, scrapes);
        double bare = seconds(Tokens.class, log.toString());
        double replay = seconds(Main.class, "replay", "--summary", log.toString());
        System.out.printf(
            Locale.ROOT,
            "%,d readings as %s, %,d MB: replay %.1f s, bare parse %.1f s, ratio %.1f%n%n",
            readings,
            scrapes ? "scrapes" : "single events",
            Files.size(log) >> 20,
            replay,
            bare,
            replay / bare);
      }
    } finally {
      Files.delete(log);
    }
  }

  private static void write(Path log, int rounds, int jobs, boolean scrapes) throws IOException {
    Random random = new Random(1);
    try (Writer out = Files.newBufferedWriter(log)) {
      for (int job = 0; job < jobs; job++) {
        String server = "\"server\":\"web-" + job / JOBS_PER_SERVER + "\"";
        if (job % JOBS_PER_SERVER == 0) {
          out.write(
              head(START, "ServerSet") + server + ",\"capacity\":{\"cpu\":1000,\"mem\":1000}}\n");
        }
        out.write(
            head(START, "JobSet")
                + server
                + ",\"job\":\"site-"
                + job
                + "\",\"load\":"
                + load(random)
                + "}\n");
      }
      for (int round = 1; round <= rounds; round++) {
        String head =
            head(START.plusSeconds(60L * round), scrapes ? "LoadsChanged" : "LoadChanged");
        for (int job = 0; job < jobs; job++) {
          out.write(
              scrapes
                  ? (job == 0 ? head + "\"loads\":{" : ",") + "\"site-" + job + "\":" + load(random)
                  : head + "\"job\":\"site-" + job + "\",\"load\":" + load(random) + "}\n");
        }
        out.write(scrapes ? "}}\n" : "");
      }
    }
  }

  private static String head(Instant time, String type) {
    return "{\"fleet\":\"bench\",\"time\":\"" + time + "\",\"type\":\"" + type + "\",";
  }

  /** Less than 100 of each resource, so that ten jobs always fit. */
  private static String load(Random random) {
    return "{\"cpu\":"
        + random.nextInt(100)
        + "."
        + random.nextInt(10)
        + ",\"mem\":"
        + random.nextInt(100)
        + "}";
  }

  private static double seconds(Class<?> main, String... args)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(
        List.of(
            "-Xmx256m",
            "-XX:+UseSerialGC",
            "-cp",
            System.getProperty("java.class.path"),
            main.getName()));
    command.addAll(List.of(args));
    long start = System.nanoTime();
    if (new ProcessBuilder(command).inheritIO().start().waitFor() != 0) {
      throw new IllegalStateException(main.getSimpleName() + " failed");
    }
    return (System.nanoTime() - start) / 1e9;
  }
}
