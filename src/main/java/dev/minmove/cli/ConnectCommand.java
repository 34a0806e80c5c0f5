package dev.minmove.cli;

import dev.minmove.connect.ConnectionFile;
import dev.minmove.connect.Connections;
import dev.minmove.connect.FeedSnapshot;
import dev.minmove.connect.FleetConnection;
import dev.minmove.format.InputException;
import dev.minmove.format.json.Json;
import dev.minmove.format.json.SnapshotJson;
import dev.minmove.format.value.Vocabulary;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.daemon.log.Logs;
import dev.minmove.solver.Problem;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "connect",
    header = "Ties fleets to their platforms, beside a running daemon.",
    description = {
      "Runs the feeds and executors of a connection file until SIGTERM or Ctrl-C. Of several"
          + " instances, one does each fleet's work and the others stand by.",
      "'minmove run --connect FILE' does the same inside the daemon."
    },
    footer = {"", "Example: minmove connect hosting.yaml --snapshot | minmove solve -"},
    abbreviateSynopsis = true,
    sortOptions = false)
final class ConnectCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "FILE", description = "The connection file, in YAML.")
  private Path path = Path.of("");

  @Option(
      names = "--snapshot",
      description = "Only ask the feeds once, and print the fleet as JSON. Needs no daemon.")
  private boolean snapshot;

  @Option(
      names = "--fleet",
      paramLabel = "ID",
      description = "Use only this fleet of a file that has several.")
  private @Nullable String fleet;

  @Mixin private KafkaOptions kafka;
  @Mixin private RegistryOptions registry;
  @Mixin private LogOptions log;

  @Override
  public Integer call() throws InterruptedException {
    ConnectionFile file = chosen(ConnectionFile.read(path, System.getenv()));
    return snapshot ? printSnapshot(file) : serve(file);
  }

  private ConnectionFile chosen(ConnectionFile file) {
    if (fleet == null) {
      return file;
    }
    FleetConnection one =
        new Vocabulary<>("fleet", file.fleets(), FleetConnection::fleet).parse(fleet);
    return new ConnectionFile(List.of(one), file.redactor());
  }

  private int printSnapshot(ConnectionFile file) {
    if (file.fleets().size() > 1) {
      throw new InputException(
              "has the fleets %s; choose one with --fleet"
                  .formatted(file.fleets().stream().map(FleetConnection::fleet).toList()))
          .at(path.toString(), 0, null);
    }
    PrintWriter out = spec.commandLine().getOut();
    PrintWriter err = spec.commandLine().getErr();
    Problem problem =
        FeedSnapshot.take(
            file.fleets().get(0), file.redactor(), note -> err.println("minmove: " + note));
    Json.print(out, json -> SnapshotJson.write(json, problem));
    out.println();
    return ExitStatus.SUCCESS;
  }

  private int serve(ConnectionFile file) throws InterruptedException {
    KafkaSettings settings = kafka.settings();
    PrintWriter err = spec.commandLine().getErr();
    List<String> secrets = new ArrayList<>(file.secrets());
    secrets.addAll(settings.secrets());
    secrets.addAll(registry.secrets());
    CountDownLatch stop = new CountDownLatch(1);
    log.start(err, secrets);
    try (StopSignals signals = StopSignals.calling(stop::countDown);
        Connections connections = Connections.start(file, settings, registry.registry())) {
      stop.await();
      return ExitStatus.SUCCESS;
    } catch (InputException e) {
      log.lastWords(err, String.valueOf(e.getMessage()));
      return ExitStatus.BAD_INPUT;
    } finally {
      Logs.stop();
    }
  }
}
