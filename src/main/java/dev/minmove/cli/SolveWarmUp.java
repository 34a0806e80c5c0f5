package dev.minmove.cli;

import dev.minmove.format.json.Json;
import dev.minmove.format.json.SnapshotJson;
import dev.minmove.solver.Group;
import dev.minmove.solver.Job;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Server;
import dev.minmove.solver.ServerState;
import dev.minmove.solver.paper.PaperProblems;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/**
 * Solves small fleets that reach each part of the solver. The launcher runs this once after a build
 * and archives the classes that it loaded, so that no search spends its time limit loading them.
 */
final class SolveWarmUp {
  private static final int SERVERS = 8;

  private SolveWarmUp() {}

  /** Takes the file to use for the snapshots. */
  public static void main(String[] file) throws IOException {
    run(Path.of(file[0]), new PrintWriter(Writer.nullWriter()));
  }

  static void run(Path file, PrintWriter out) throws IOException {
    for (Problem problem : problems()) {
      Files.writeString(file, Json.text(json -> SnapshotJson.write(json, problem)));
      Main.run(out, out, "solve", "--work-limit", "250000", "--format", "json", file.toString());
    }
    Main.run(out, out, "solve", "--time-limit", "20ms", "--live-only", file.toString());
    Files.delete(file);
  }

  private static List<Problem> problems() {
    List<Problem> problems = new ArrayList<>();
    problems.add(PaperProblems.generate(SERVERS, 100, 0));
    // Its cheapest repair has a cycle.
    problems.add(PaperProblems.generate(5, 100, 4));
    Problem full = problems.get(0);
    problems.add(withRules(full, 0));
    problems.add(withRules(full, 2));
    problems.add(withGroups(withRules(full, 3)));
    return problems;
  }

  /** Drains a server and adds some. With none added, no full repair exists. */
  private static Problem withRules(Problem full, int added) {
    List<Server> servers = new ArrayList<>(full.servers());
    Server drained = servers.get(0);
    servers.set(0, drained.withState(ServerState.DRAINING));
    IntStream.range(0, added).forEach(i -> servers.add(new Server("new" + i, drained.capacity())));
    return new Problem(
        each(servers, (i, server) -> server.withLabels(Map.of("rack", "r" + i % 4))),
        each(full.jobs(), SolveWarmUp::withRule));
  }

  private static Job withRule(int number, Job job) {
    return switch (number % 12) {
      case 0, 1 -> job.withAntiAffinity("apart" + number / 12);
      case 2 -> job.withRequires(Map.of("rack", "r1"));
      case 3 -> job.withMoveCost(2);
      case 4 -> job.withPinned(number == 16);
      default -> job;
    };
  }

  private static Problem withGroups(Problem problem) {
    List<Group> groups =
        List.of(
            new Group("spread").withMaxPer(Map.of("rack", 1)).withMaxMoving(1).withSoft(true),
            new Group("near").withTogether(true));
    return new Problem(
        problem.servers(),
        each(
            problem.jobs(),
            (i, job) -> i < 5 || i > 9 ? job : job.withGroups(List.of(groups.get(i / 8).id()))),
        groups);
  }

  private static <T> List<T> each(List<T> items, BiFunction<Integer, T, T> change) {
    return IntStream.range(0, items.size()).mapToObj(i -> change.apply(i, items.get(i))).toList();
  }
}
