package dev.minmove.cli;

import dev.minmove.connect.ConnectionFile;
import dev.minmove.connect.Connections;
import dev.minmove.format.InputException;
import dev.minmove.format.wire.Encoding;
import dev.minmove.kafka.daemon.Daemon;
import dev.minmove.kafka.daemon.DaemonFailure;
import dev.minmove.kafka.daemon.DaemonSettings;
import dev.minmove.kafka.daemon.HttpSettings;
import dev.minmove.kafka.daemon.StreamSettings;
import dev.minmove.kafka.daemon.log.Logs;
import dev.minmove.kafka.daemon.watch.DiskSpace;
import dev.minmove.kafka.topic.Retention;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Exit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of the commands that run a daemon. Each flag is also a variable, MINMOVE_FLAG. */
final class DaemonOptions {
  private static final String DEFAULT_DATA_DIRECTORY = ".minmove";

  @Mixin private KafkaOptions kafka;
  @Mixin private RegistryOptions registry;

  @Option(
      names = "--kafka-port",
      paramLabel = "PORT",
      defaultValue = "${env:MINMOVE_KAFKA_PORT:-9092}",
      description = "The embedded broker's port on 127.0.0.1; 0 picks a free one. Default: 9092.")
  private int kafkaPort;

  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      defaultValue = "${env:MINMOVE_DATA_DIR}",
      description =
          "Where local state and the embedded broker's data are kept. Default for run: "
              + DEFAULT_DATA_DIRECTORY
              + ".")
  private @Nullable Path dataDirectory;

  @Option(
      names = "--plan-format",
      paramLabel = "avro|json|confluent",
      defaultValue = "${env:MINMOVE_PLAN_FORMAT:-avro}",
      description = "How plans and notices are written. Default: avro.")
  private Encoding planFormat = Encoding.AVRO;

  @Option(
      names = "--host",
      paramLabel = "HOST",
      defaultValue = "${env:MINMOVE_HOST:-" + HttpSettings.DEFAULT_HOST + "}",
      description =
          "The address on which to serve HTTP. Beyond this machine it needs MINMOVE_READ_TOKEN or"
              + " MINMOVE_WRITE_TOKEN. Default: "
              + HttpSettings.DEFAULT_HOST
              + ".")
  private String host = HttpSettings.DEFAULT_HOST;

  @Option(
      names = "--port",
      paramLabel = "PORT",
      defaultValue = "${env:MINMOVE_PORT:-8080}",
      description = "The HTTP port; 0 picks a free one. Default: 8080.")
  private int port;

  @Option(
      names = "--advertised-address",
      paramLabel = "HOST[:PORT]",
      defaultValue = "${env:MINMOVE_ADVERTISED_ADDRESS}",
      description = "Where other instances reach this one. Default: --host and --port.")
  private @Nullable String advertisedAddress;

  @Option(
      names = "--allow-unauthenticated",
      description = "Serve HTTP beyond this machine without a token.")
  private boolean allowUnauthenticated;

  @Option(
      names = "--instance-id",
      paramLabel = "ID",
      defaultValue = "${env:MINMOVE_INSTANCE_ID}",
      description =
          "This instance's lasting name in the group. Default: one kept in the data directory.")
  private @Nullable String instanceId;

  @Option(
      names = "--threads",
      paramLabel = "N",
      defaultValue = "${env:MINMOVE_THREADS:-1}",
      description = "Stream threads; each runs one search at a time. Default: 1.")
  private int threads;

  @Option(
      names = "--standby-replicas",
      paramLabel = "N",
      defaultValue = "${env:MINMOVE_STANDBY_REPLICAS:-1}",
      description = "Other instances that keep a copy of each fleet, if there are any. Default: 1.")
  private int standbyReplicas;

  @Option(
      names = "--partitions",
      paramLabel = "N",
      defaultValue = "${env:MINMOVE_PARTITIONS:-4}",
      description =
          "Partitions of the topics that have to be created. The journal's can never change."
              + " Default: 4.")
  private int partitions;

  @Option(
      names = "--backlog-after",
      paramLabel = "DURATION",
      converter = DurationConverter.class,
      defaultValue = "${env:MINMOVE_BACKLOG_AFTER:-5m}",
      description = "Events that have waited this long are applied without planning. Default: 5m.")
  private Duration backlogAfter = Duration.ZERO;

  @Option(
      names = "--checkpoint-every",
      paramLabel = "DURATION",
      converter = DurationConverter.class,
      defaultValue = "${env:MINMOVE_CHECKPOINT_EVERY:-1d}",
      description =
          "How often a fleet that has changed is written to the record in full, so that an"
              + " audit can start there. Default: 1d.")
  private Duration checkpointEvery = Duration.ZERO;

  @Option(
      names = "--retention",
      paramLabel = "DURATION|forever",
      converter = RetentionConverter.class,
      defaultValue = "${env:MINMOVE_RETENTION}",
      description =
          "How long the journal, plans, notices and checkpoints are kept. It applies to topics"
              + " that are created, and to those of the embedded broker. Default: forever.")
  private @Nullable Retention retention;

  @Option(
      names = "--connect",
      paramLabel = "FILE",
      defaultValue = "${env:MINMOVE_CONNECT}",
      description = "A connection file, whose feeds and executors are to run inside the daemon.")
  private @Nullable Path connectionFile;

  @Mixin private LogOptions log;

  /** Returns the directory that the user named, if any. */
  @Nullable Path namedDataDirectory() {
    return dataDirectory;
  }

  DaemonSettings settings() {
    return settings(Objects.requireNonNullElse(dataDirectory, Path.of(DEFAULT_DATA_DIRECTORY)));
  }

  DaemonSettings settings(Path directory) {
    return new DaemonSettings(
        kafka.settings(),
        kafka.namesCluster() ? null : kafkaPort,
        directory,
        new HttpSettings(
            host,
            port,
            advertisedAddress,
            Secrets.read("MINMOVE_READ_TOKEN"),
            Secrets.read("MINMOVE_WRITE_TOKEN"),
            allowUnauthenticated || isTrue("MINMOVE_ALLOW_UNAUTHENTICATED")),
        new StreamSettings(
            instanceId,
            threads,
            standbyReplicas,
            partitions,
            backlogAfter,
            checkpointEvery,
            retention),
        planFormat,
        registry.registry());
  }

  /**
   * Runs a daemon until it gets a signal, is asked to stop, or fails, and returns the exit status.
   *
   * @param whenReady starts what goes with the daemon; its result is closed before the daemon is
   */
  int serve(DaemonSettings settings, PrintWriter err, Function<Daemon, AutoCloseable> whenReady)
      throws Exception {
    ConnectionFile file =
        connectionFile == null ? null : ConnectionFile.read(connectionFile, System.getenv());
    log.start(err, secrets(settings, file));
    try (AutoCloseable lastWords = explainBrokerHalt(settings, err);
        Daemon daemon = Daemon.start(settings);
        StopSignals signals = StopSignals.calling(daemon::requestStop)) {
      if (daemon.awaitReady()) {
        try (Connections connections =
                file == null
                    ? null
                    : Connections.start(file, daemon.settings().kafka(), settings.registry());
            AutoCloseable companion = whenReady.apply(daemon)) {
          daemon.awaitStop();
        }
      }
      return ExitStatus.SUCCESS;
    } catch (InputException | DaemonFailure e) {
      log.lastWords(err, String.valueOf(e.getMessage()));
      return e instanceof InputException ? ExitStatus.BAD_INPUT : ExitStatus.FAILURE;
    } finally {
      Logs.stop();
    }
  }

  /** A broker that cannot go on halts its JVM, with a status that here would mean "no". */
  private AutoCloseable explainBrokerHalt(DaemonSettings settings, PrintWriter err) {
    if (settings.embeddedBrokerPort() == null) {
      return () -> {};
    }
    DiskSpace disk = new DiskSpace(settings.dataDirectory());
    Exit.Procedure halt =
        (status, message) -> {
          boolean full = disk.isFull();
          log.lastWords(
              err,
              full ? disk.complaint() : "the embedded broker has failed; the lines above say why");
          err.flush();
          Runtime.getRuntime().halt(full ? ExitStatus.BAD_INPUT : ExitStatus.FAILURE);
        };
    Exit.setHaltProcedure(halt);
    Exit.setExitProcedure(halt);
    return () -> {
      Exit.resetHaltProcedure();
      Exit.resetExitProcedure();
    };
  }

  private List<String> secrets(DaemonSettings settings, @Nullable ConnectionFile file) {
    List<String> secrets = new ArrayList<>(registry.secrets());
    secrets.addAll(settings.kafka().secrets());
    secrets.addAll(file == null ? List.of() : file.secrets());
    Stream.of(settings.http().readToken(), settings.http().writeToken())
        .filter(Objects::nonNull)
        .forEach(secrets::add);
    return secrets;
  }

  /** As a default value, true would be turned to false by the flag itself. */
  private static boolean isTrue(String variable) {
    String value = System.getenv().getOrDefault(variable, "false");
    if (!value.matches("(?i)true|false")) {
      throw new InputException(variable + " must be true or false");
    }
    return Boolean.parseBoolean(value);
  }

  /** Reads a duration, or the word forever. */
  static final class RetentionConverter implements ITypeConverter<Retention> {
    @Override
    public Retention convert(String text) {
      return text.strip().equalsIgnoreCase("forever")
          ? Retention.FOR_EVER
          : new Retention(new DurationConverter().convert(text));
    }
  }
}
