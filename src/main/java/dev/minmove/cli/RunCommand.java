package dev.minmove.cli;

import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "run",
    header = "Runs the daemon: events in through Kafka, plans out.",
    description = {
      "Without --bootstrap-servers it starts a Kafka broker of its own on 127.0.0.1. It creates the"
          + " topics that are missing, and serves the dashboard, the API and the probes over HTTP.",
      "Every flag is also a variable: --data-dir is MINMOVE_DATA_DIR. SIGTERM or Ctrl-C commits and"
          + " stops."
    },
    abbreviateSynopsis = true,
    sortOptions = false)
final class RunCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private DaemonOptions options;

  @Override
  public Integer call() throws Exception {
    return options.serve(options.settings(), spec.commandLine().getErr(), daemon -> () -> {});
  }
}
