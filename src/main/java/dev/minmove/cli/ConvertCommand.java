package dev.minmove.cli;

import dev.minmove.format.file.SnapshotFiles;
import dev.minmove.format.json.Json;
import dev.minmove.format.json.SnapshotJson;
import dev.minmove.solver.Problem;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Prints what an export or a table is read as. */
@Command(
    name = "convert",
    sortOptions = false,
    description = {
      "Prints a Proxmox, Kubernetes or RVTools export, or any snapshot, as a snapshot in JSON.",
      "Standard error says what was left out or pinned, and why."
    },
    footer = {"", "Example: kubectl get nodes,pods,pdb,pvc,pv -A -o json | minmove convert -"})
final class ConvertCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description =
          "The files of an export, with any rules last; - is standard input. Several fleets give"
              + " one line each.")
  private List<Path> files = List.of();

  @Mixin private InputFlags input;

  @Override
  public Integer call() {
    PrintWriter out = spec.commandLine().getOut();
    SnapshotFiles snapshots = new SnapshotFiles(files, input.options(spec.commandLine().getErr()));
    while (snapshots.hasNext()) {
      Problem problem = snapshots.next().problem();
      Json.print(out, json -> SnapshotJson.write(json, problem));
      out.println();
    }
    return ExitStatus.SUCCESS;
  }
}
