package dev.minmove.cli;

import dev.minmove.demo.Demo;
import dev.minmove.format.InputException;
import dev.minmove.kafka.daemon.Daemon;
import dev.minmove.kafka.daemon.DaemonSettings;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.kafka.common.utils.Utils;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "demo",
    header = "Runs the daemon with a simulated hosting fleet, and prints its plans.",
    description = {
      "The fleet's monitoring, executor and autoscaler talk to the daemon through Kafka. It meets"
          + " a spike, a failed move, the loss of a rack, a drain, a scale-out and a scale-in, over and over, until"
          + " Ctrl-C.",
      "It takes the flags of run. Without --data-dir, its data is deleted when it stops."
    },
    abbreviateSynopsis = true,
    sortOptions = false)
final class DemoCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Chooses the sites and their traffic. Default: ${DEFAULT-VALUE}.")
  private long seed = 1;

  @Option(
      names = "--speed",
      paramLabel = "FACTOR",
      description = "How fast the story goes, from 0.1 to 20. Default: 1.")
  private double speed = 1;

  @Mixin private DaemonOptions options;

  @Override
  public Integer call() throws Exception {
    if (!(speed >= 0.1 && speed <= 20)) {
      throw new InputException("--speed is " + speed + "; it must be from 0.1 to 20");
    }
    Path named = options.namedDataDirectory();
    Path directory = named != null ? named : Files.createTempDirectory("minmove-demo");
    try {
      return options.serve(options.settings(directory), spec.commandLine().getErr(), this::play);
    } finally {
      if (named == null) {
        Utils.delete(directory.toFile());
      }
    }
  }

  /** Starts the simulation beside the daemon. When either ends, so does the other. */
  private AutoCloseable play(Daemon daemon) {
    DaemonSettings settings = daemon.settings();
    PrintWriter out = spec.commandLine().getOut();
    out.println("Dashboard: " + settings.http().url());
    out.println("Kafka:     " + settings.kafka().bootstrapServers());
    out.println("Ctrl-C stops the demo.");
    Demo demo = new Demo(settings.kafka(), settings.registry(), seed, speed);
    AtomicBoolean goOn = new AtomicBoolean(true);
    CompletableFuture<Void> playing =
        CompletableFuture.runAsync(
                () -> demo.play(out, () -> goOn.get() && !out.checkError()),
                task -> new Thread(task, "demo").start())
            .whenComplete((done, failure) -> daemon.requestStop());
    return () -> {
      goOn.set(false);
      try {
        playing.join();
      } catch (CompletionException e) {
        throw e.getCause() instanceof InputException known ? known : e;
      }
    };
  }
}
