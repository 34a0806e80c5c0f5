package dev.minmove.bench;

import dev.minmove.bench.peers.CpSatPeer;
import dev.minmove.bench.peers.GreedyPeer;
import dev.minmove.bench.peers.MinmovePeer;
import dev.minmove.bench.peers.Peer;
import dev.minmove.bench.peers.TimefoldPeer;
import dev.minmove.format.value.Durations;
import dev.minmove.solver.Problem;
import dev.minmove.solver.paper.PaperProblems;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs minmove beside CP-SAT, Timefold and a greedy baseline, one after another. */
@Command(name = "PeerBench")
public final class PeerBench implements Callable<Integer> {
  /** One solver's results on one set. */
  record Score(String peer, List<Peer.Answer> answers, List<Double> millis) {
    long repaired() {
      return answers.stream().filter(answer -> answer.cost().isPresent()).count();
    }

    long proved() {
      return answers.stream().filter(Peer.Answer::proved).count();
    }

    /** Compares on the problems that both repaired; NaN if there are none. */
    double costOver(Score other) {
      long mine = 0;
      long theirs = 0;
      for (int i = 0; i < answers.size(); i++) {
        OptionalLong reference = other.answers.get(i).cost();
        if (answers.get(i).cost().isPresent() && reference.isPresent()) {
          mine += answers.get(i).cost().getAsLong();
          theirs += reference.getAsLong();
        }
      }
      return mine == 0 && repaired() > 0 ? 1 : (double) mine / theirs;
    }
  }

  @Parameters(description = "Folders of JSON snapshots, each a set. Default: generated sets.")
  private List<Path> folders = new ArrayList<>();

  @Option(names = "--time-limit")
  private String timeLimit = "10s";

  @Option(names = "--problems", description = "At most so many of each set.")
  private int problems = 3;

  @Option(names = "--plot", description = "An SVG file to write.")
  private Path plot;

  public static void main(String[] args) {
    System.exit(new CommandLine(new PeerBench()).execute(args));
  }

  @Override
  public Integer call() throws IOException {
    Duration limit = Durations.parse(timeLimit);
    List<Peer> peers =
        List.of(new MinmovePeer(), new CpSatPeer(0), new TimefoldPeer(), new GreedyPeer());
    peers.forEach(PeerBench::warmUp);
    Figures.printHeadings(
        List.of(
            "set",
            "solver",
            "repaired",
            "proved",
            "cost ÷ minmove's",
            "median time",
            "time ÷ minmove's"));
    Map<String, List<Score>> results = new LinkedHashMap<>();
    for (Map.Entry<String, List<Problem>> set : sets().entrySet()) {
      List<Score> scores = peers.stream().map(peer -> run(peer, set.getValue(), limit)).toList();
      scores.forEach(score -> print(set.getKey(), score, scores.get(0)));
      results.put(set.getKey(), scores);
    }
    if (plot != null) {
      Files.writeString(plot, PeerPlot.svg(results));
    }
    return 0;
  }

  private Map<String, List<Problem>> sets() throws IOException {
    Map<String, List<Problem>> sets = new LinkedHashMap<>();
    for (Path folder : folders) {
      sets.putAll(ProblemSets.read(folder, problems));
    }
    if (folders.isEmpty()) {
      sets.putAll(ProblemSets.paper(15, 3 * problems));
      sets.putAll(ProblemSets.paper(50, problems));
      sets.putAll(ProblemSets.fine(25, problems));
      sets.putAll(ProblemSets.drifted(100, 90, problems));
      sets.putAll(ProblemSets.operations(100, 1));
      sets.putAll(ProblemSets.drifted(10_000, 80, 1));
    }
    return sets;
  }

  /** Each solver gets the same time on other problems, so that the JIT compiler has seen it. */
  private static void warmUp(Peer peer) {
    long start = System.nanoTime();
    for (long seed = -1; Figures.millisSince(start) < 4_000; seed--) {
      peer.solve(PaperProblems.generate(12, 100, seed), Duration.ofSeconds(2));
    }
  }

  private static Score run(Peer peer, List<Problem> set, Duration limit) {
    Score score = new Score(peer.name(), new ArrayList<>(), new ArrayList<>());
    for (Problem problem : set) {
      long start = System.nanoTime();
      score.answers().add(peer.solve(problem, limit));
      score.millis().add(Figures.millisSince(start));
    }
    return score;
  }

  private static void print(String set, Score score, Score minmove) {
    double median = Figures.median(score.millis());
    double times = median / Figures.median(minmove.millis());
    Figures.printRow(
        List.of(
            score.peer().equals(minmove.peer()) ? set : "",
            score.peer(),
            score.repaired() + " of " + score.answers().size(),
            String.valueOf(score.proved()),
            Double.isNaN(score.costOver(minmove))
                ? ""
                : String.format(Locale.ROOT, "%.2f", score.costOver(minmove)),
            Figures.millis(median),
            String.format(Locale.ROOT, times < 10 ? "%.1f" : "%,.0f", times)));
  }
}
