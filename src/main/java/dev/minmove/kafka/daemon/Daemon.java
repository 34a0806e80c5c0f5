package dev.minmove.kafka.daemon;

import dev.minmove.fleet.event.Limits;
import dev.minmove.format.InputException;
import dev.minmove.format.registry.RegistryUnavailableException;
import dev.minmove.format.wire.OutputEncoder;
import dev.minmove.kafka.broker.EmbeddedBroker;
import dev.minmove.kafka.client.Cluster;
import dev.minmove.kafka.client.Failures;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.client.Topics;
import dev.minmove.kafka.daemon.watch.DiskSpace;
import dev.minmove.kafka.daemon.watch.Holdup;
import dev.minmove.kafka.daemon.watch.HoldupLog;
import dev.minmove.kafka.stream.LocalFleets;
import dev.minmove.kafka.stream.OffsetBackup;
import dev.minmove.kafka.stream.StreamGuards;
import dev.minmove.kafka.topic.TopicSetup;
import io.micronaut.context.ApplicationContext;
import io.micronaut.context.exceptions.BeanInstantiationException;
import io.micronaut.http.server.exceptions.ServerStartupException;
import io.micronaut.runtime.server.EmbeddedServer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.KafkaStreams;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A running instance: the stream and the HTTP server under Micronaut, and perhaps a broker.
 *
 * <p>Its beans include {@link DaemonSettings}, {@link HttpSettings} and {@link KafkaSettings} with
 * the addresses in use, {@link LocalFleets}, {@link FleetDirectory}, {@link DaemonReadiness} and
 * {@link ClusterWatch}. Every bean that is a {@link dev.minmove.kafka.stream.StreamListener} hears
 * from the stream.
 */
public final class Daemon implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Daemon.class);

  /** A broker that is started at the same moment gets this long to open its port. */
  private static final Duration BROKER_PATIENCE = Duration.ofSeconds(3);

  private static final Duration REGISTRY_PAUSE = Duration.ofSeconds(1);

  /** What has been started, the latest first. */
  private final Deque<AutoCloseable> parts;

  private final DaemonSettings settings;
  private final DaemonReadiness readiness = new DaemonReadiness();
  private final Supervisor supervisor;
  private final ApplicationContext context;

  private Daemon(DaemonSettings given, Deque<AutoCloseable> parts) {
    this.parts = parts;
    StreamProperties.check(given.kafka().properties(), Limits.MAX_TIME_LIMIT);
    DiskSpace disk = new DiskSpace(given.dataDirectory());
    if (disk.isFull()) {
      throw new InputException(disk.complaint());
    }
    DataDirectory directory = own(DataDirectory.open(given.dataDirectory()));
    HttpSettings http = given.http().withFreePort();
    parts.push(new HoldupLog(readiness::holdups));
    settings = given.withKafka(startBroker(given, directory)).withHttp(http);
    KafkaSettings kafka = settings.kafka();

    readiness.starting(
        Holdup.routine("the topics at " + kafka.bootstrapServers() + " are being checked"));
    TopicSetup.TopicLayout layout;
    OffsetBackup offsets;
    try (Cluster cluster = Cluster.connect(kafka, BROKER_PATIENCE)) {
      StreamSettings stream = settings.stream();
      boolean ownBroker = given.embeddedBrokerPort() != null;
      layout =
          TopicSetup.ensure(
              kafka,
              cluster,
              new TopicSetup.Request(stream.partitions(), stream.retention(), ownBroker));
      offsets = new OffsetBackup(kafka, layout.ids());
      offsets.seed(cluster);
    }

    readiness.starting(Holdup.routine("the HTTP server and the stream are starting"));
    Path stores =
        directory.stores(Objects.requireNonNull(layout.ids().get(kafka.topics().journal())));
    StoreAge age = new StoreAge(stores, layout.tombstoneLife(), InstantSource.system());
    age.discardIfUnfit();
    String instanceId =
        Objects.requireNonNullElse(settings.stream().instanceId(), directory.instanceId());
    supervisor = new Supervisor(kafka, instanceId, disk);
    ClusterWatch watch = new ClusterWatch(kafka, layout, supervisor, age, disk);
    parts.push(watch::stop);
    context =
        own(
            newContext(
                settings,
                layout,
                supervisor,
                watch,
                readiness,
                new StreamGuards(offsets, age::lapses, watch::noteRegistry),
                new DaemonBeans.StreamConfig(StreamProperties.of(settings, instanceId, stores))));
    context.start().getBean(EmbeddedServer.class).start();
    registerSchemas(settings);
    parts.push(supervisor.start(context.getBean(KafkaStreams.class), age::noteClosed));
    readiness.started(supervisor, watch);
    watch.start();
  }

  /** Returns the settings with the brokers that are to be used. */
  private KafkaSettings startBroker(DaemonSettings given, DataDirectory directory) {
    Integer port = given.embeddedBrokerPort();
    if (port == null) {
      return given.kafka();
    }
    readiness.starting(Holdup.routine("the embedded broker is starting, and reading its files"));
    EmbeddedBroker broker = own(EmbeddedBroker.start(directory.broker(), port));
    return given.kafka().withBootstrapServers(broker.bootstrapServers());
  }

  /**
   * Starts a daemon, which answers HTTP on return and may still be restoring its fleets.
   *
   * @throws InputException if a setting, a port, the data directory or Kafka is unusable
   */
  public static Daemon start(DaemonSettings settings) {
    Deque<AutoCloseable> parts = new ArrayDeque<>();
    try {
      return new Daemon(settings, parts);
    } catch (RuntimeException e) {
      closeAll(parts);
      throw explain(settings, e);
    }
  }

  /** Returns the settings, with the ports and the brokers that are in use. */
  public DaemonSettings settings() {
    return settings;
  }

  public <T> T bean(Class<T> type) {
    return context.getBean(type);
  }

  /**
   * Waits until the fleets are first restored and served. Returns false if the daemon is asked to
   * stop before then, and throws like {@link #awaitStop}.
   */
  public boolean awaitReady() {
    boolean ready = supervisor.awaitRunning();
    if (ready) {
      LOG.info(
          "Ready: dashboard at {}, events go to {} at {}",
          settings.http().url(),
          settings.kafka().topics().events(),
          settings.kafka().bootstrapServers());
    }
    return ready;
  }

  /** Ends the wait of {@link #awaitStop}, from any thread. */
  public void requestStop() {
    supervisor.requestStop();
  }

  /**
   * Waits until the daemon should be closed.
   *
   * @throws InputException if it cannot go on with its settings, or with the cluster as it is
   * @throws DaemonFailure if it cannot go on for another reason
   */
  public void awaitStop() {
    supervisor.awaitEnd();
  }

  /** Commits, leaves the group, and stops the HTTP server and last the embedded broker. */
  @Override
  public synchronized void close() {
    closeAll(parts);
  }

  private <T extends AutoCloseable> T own(T part) {
    parts.push(part);
    return part;
  }

  private static void closeAll(Deque<AutoCloseable> parts) {
    while (!parts.isEmpty()) {
      Utils.closeQuietly(parts.pop(), "a part of the daemon");
    }
  }

  /** Flags and MINMOVE_ variables are the whole configuration: Micronaut looks nowhere else. */
  private static ApplicationContext newContext(DaemonSettings settings, Object... beans) {
    return ApplicationContext.builder()
        .deduceEnvironment(false)
        .deduceCloudEnvironment(false)
        .environmentPropertySource(false)
        .overrideConfigLocations("classpath:/")
        .banner(false)
        .properties(
            Map.of(
                "micronaut.server.host", settings.http().host(),
                "micronaut.server.port", settings.http().port()))
        .singletons(settings, settings.http(), settings.kafka(), new LocalFleets())
        .singletons(beans)
        .build();
  }

  /** Once registered, plans can be written while the registry is down. */
  private void registerSchemas(DaemonSettings settings) {
    Topics topics = settings.kafka().topics();
    OutputEncoder encoder = new OutputEncoder(settings.planFormat(), settings.registry());
    while (true) {
      try {
        encoder.register(topics.plans(), topics.notices());
        return;
      } catch (RegistryUnavailableException e) {
        if (Thread.currentThread().isInterrupted()) {
          throw e;
        }
        readiness.starting(Holdup.fault(String.valueOf(e.getMessage())));
        LockSupport.parkNanos(REGISTRY_PAUSE.toNanos());
      }
    }
  }

  private static RuntimeException explain(DaemonSettings settings, RuntimeException failure) {
    Throwable cause = failure instanceof BeanInstantiationException ? failure.getCause() : failure;
    if (cause instanceof InputException known) {
      return known;
    } else if (cause instanceof KafkaException) {
      KafkaSettings kafka = settings.kafka();
      return Failures.explain(
          settings.embeddedBrokerPort() == null
              ? kafka
              : kafka.withBootstrapServers("the embedded broker"),
          "start the stream",
          cause);
    } else if (cause instanceof ServerStartupException) {
      return new InputException(
          "cannot serve " + settings.http() + "; choose another --port", cause);
    }
    return failure;
  }
}
