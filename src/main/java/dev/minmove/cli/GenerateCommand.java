package dev.minmove.cli;

import dev.minmove.format.InputException;
import dev.minmove.format.json.Json;
import dev.minmove.format.json.SnapshotJson;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Resources;
import dev.minmove.solver.paper.PaperProblems;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Prints a problem from the paper's generator. */
@Command(
    name = "generate",
    sortOptions = false,
    description = "Prints a random, nearly full fleet as a snapshot, by Fukunaga's recipe.",
    footer = {"", "Example: minmove generate --servers 50 | minmove solve -"})
final class GenerateCommand implements Callable<Integer> {
  private static final int MAX_SERVERS = 100_000;
  private static final long MAX_CAPACITY = Resources.MAX_THOUSANDTHS / 1000;

  @Spec private CommandSpec spec;

  @Option(names = "--servers", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
  private int servers = 15;

  @Option(
      names = "--capacity",
      paramLabel = "N",
      description = "Of each server; loads scale with it. Default: ${DEFAULT-VALUE}.")
  private long capacity = 100;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The same seed gives the same fleet. Default: ${DEFAULT-VALUE}.")
  private long seed = 1;

  @Override
  public Integer call() {
    if (servers < 1 || servers > MAX_SERVERS) {
      throw new InputException("--servers must be from 1 to " + MAX_SERVERS);
    }
    if (capacity < 100 || capacity > MAX_CAPACITY) {
      throw new InputException("--capacity must be from 100 to " + MAX_CAPACITY);
    }
    Problem problem = PaperProblems.generate(servers, capacity, seed);
    spec.commandLine().getOut().println(Json.text(out -> SnapshotJson.write(out, problem)));
    return ExitStatus.SUCCESS;
  }
}
