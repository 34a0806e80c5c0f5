package dev.minmove.bench;

import dev.minmove.format.file.Snapshots;
import dev.minmove.format.text.InputOptions;
import dev.minmove.solver.Job;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import dev.minmove.solver.ServerState;
import dev.minmove.solver.paper.PaperProblems;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Named sets of problems for the solver's benchmarks. */
final class ProblemSets {
  /** About half a server. A large fleet would otherwise always hold a job that fits nowhere. */
  private static final long LARGEST = 60_000;

  private ProblemSets() {}

  static Map<String, List<Problem>> read(Path folder, int most) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return Map.of(
          folder.toAbsolutePath().normalize().getFileName().toString(),
          files
              .filter(file -> file.toString().endsWith(".json"))
              .sorted()
              .limit(most)
              .map(file -> Snapshots.read(file, InputOptions.DEFAULT))
              .toList());
    }
  }

  static Map<String, List<Problem>> paper(int servers, int count) {
    return generate("paper", servers, count, seed -> PaperProblems.generate(servers, 100, seed));
  }

  /** The paper's recipe at a capacity of 10^9, so that no two loads are equal. */
  static Map<String, List<Problem>> fine(int servers, int count) {
    return generate(
        "fine", servers, count, seed -> PaperProblems.generate(servers, 1_000_000_000, seed));
  }

  static Map<String, List<Problem>> drifted(int servers, int percentFull, int count) {
    return generate(
        "drifted " + percentFull + "%",
        servers,
        count,
        seed -> driftedFleet(servers, percentFull / 100.0, seed));
  }

  /**
   * What operators meet: fleets that are very full, weighted, replicated, of few sizes, or short of
   * a rack.
   */
  static Map<String, List<Problem>> operations(int servers, int count) {
    Map<String, List<Problem>> sets = new LinkedHashMap<>(drifted(servers, 97, count));
    sets.putAll(
        generate(
            "weighted",
            servers,
            count,
            seed ->
                changeJobs(
                    driftedFleet(servers, 0.95, seed),
                    (job, number) ->
                        job.withMoveCost((int) (1 + job.load().thousandths("mem") / 2_000_000)))));
    sets.putAll(
        generate(
            "replicas",
            servers,
            count,
            seed ->
                changeJobs(
                    driftedFleet(servers, 0.9, seed),
                    (job, number) -> job.withAntiAffinity("g" + number % (10 * servers / 3)))));
    sets.putAll(
        generate(
            "lost rack",
            servers,
            count,
            seed -> withFirstTenthDown(driftedFleet(servers, 0.85, seed))));
    sets.putAll(
        generate(
            "flavours", servers, count, seed -> inFewSizes(driftedFleet(servers, 0.96, seed))));
    return sets;
  }

  private static Problem changeJobs(Problem problem, BiFunction<Job, Integer, Job> change) {
    List<Job> jobs = problem.jobs();
    return new Problem(
        problem.servers(),
        IntStream.range(0, jobs.size()).mapToObj(i -> change.apply(jobs.get(i), i)).toList());
  }

  private static Problem withFirstTenthDown(Problem problem) {
    List<Server> servers = new ArrayList<>(problem.servers());
    servers
        .subList(0, servers.size() / 10)
        .replaceAll(server -> server.withState(ServerState.DOWN));
    return new Problem(servers, problem.jobs());
  }

  /**
   * Rounds each load to the nearest multiple of half a typical job, so that the totals stay about
   * the same.
   */
  private static Problem inFewSizes(Problem problem) {
    return changeJobs(
        problem,
        (job, number) ->
            job.withLoad(Resources.of("cpu", rounded(job, "cpu")).and("mem", rounded(job, "mem"))));
  }

  private static long rounded(Job job, String resource) {
    return 5_000 * Math.round((double) job.load().thousandths(resource) / 5_000_000);
  }

  private static Map<String, List<Problem>> generate(
      String kind, int servers, int count, LongFunction<Problem> fromSeed) {
    return Map.of(
        String.format(Locale.ROOT, "%s, %,d servers", kind, servers),
        LongStream.rangeClosed(1, count).mapToObj(fromSeed).toList());
  }

  /**
   * Returns a fleet with two resources and ten jobs to a server. Loads are log-normal, the jobs
   * were placed evenly, and each load has since drifted by up to 40%.
   *
   * @param fill total load as a fraction of total capacity
   */
  private static Problem driftedFleet(int servers, double fill, long seed) {
    Random random = new Random(seed);
    long[][] loads = new long[10 * servers][2];
    for (long[] load : loads) {
      double size = 10_000 * StrictMath.exp(0.6 * random.nextGaussian());
      Arrays.setAll(
          load,
          r -> Math.min(LARGEST, (long) (size * StrictMath.exp(0.3 * random.nextGaussian()))));
    }
    Arrays.sort(loads, Comparator.comparingLong(load -> -load[0] - load[1]));
    long[] placed = new long[servers];
    PriorityQueue<Integer> emptiest =
        new PriorityQueue<>(
            Comparator.<Integer>comparingLong(s -> placed[s]).thenComparing(s -> s));
    IntStream.range(0, servers).forEach(emptiest::add);
    List<Job> jobs = new ArrayList<>();
    long[] total = new long[2];
    for (long[] load : loads) {
      int server = emptiest.remove();
      placed[server] += load[0] + load[1];
      emptiest.add(server);
      double drift = 0.6 + 0.8 * random.nextDouble();
      Arrays.setAll(load, r -> (long) (load[r] * drift));
      Arrays.setAll(total, r -> total[r] + load[r]);
      jobs.add(
          new Job(
              "j" + jobs.size(), Resources.of("cpu", load[0]).and("mem", load[1]), "s" + server));
    }
    Resources capacity =
        Resources.of("cpu", (long) (total[0] / fill / servers))
            .and("mem", (long) (total[1] / fill / servers));
    return new Problem(
        IntStream.range(0, servers).mapToObj(s -> new Server("s" + s, capacity)).toList(), jobs);
  }
}
