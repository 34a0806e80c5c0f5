package dev.minmove.kafka.daemon;

import dev.minmove.fleet.event.Limits;
import dev.minmove.format.InputException;
import dev.minmove.format.registry.RegistryUnavailableException;
import dev.minmove.format.wire.OutputEncoder;
import dev.minmove.kafka.broker.EmbeddedBroker;
import dev.minmove.kafka.client.Cluster;
import dev.minmove.kafka.client.Failures;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.client.TopicSetup;
import dev.minmove.kafka.client.Topics;
import dev.minmove.kafka.stream.LocalFleets;
import io.micronaut.context.ApplicationContext;
import io.micronaut.context.exceptions.BeanInstantiationException;
import io.micronaut.http.server.exceptions.ServerStartupException;
import io.micronaut.runtime.server.EmbeddedServer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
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
 * the addresses in use, {@link LocalFleets}, {@link FleetDirectory} and {@link ClusterWatch}. Every
 * bean that is a {@link dev.minmove.kafka.stream.StreamListener} hears from the stream.
 */
public final class Daemon implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Daemon.class);

  /** A broker that is started at the same moment gets this long to open its port. */
  private static final Duration BROKER_PATIENCE = Duration.ofSeconds(3);

  private static final Duration REGISTRY_PAUSE = Duration.ofSeconds(1);

  /** What has been started, the latest first. */
  private final Deque<AutoCloseable> parts;

  private final DaemonSettings settings;
  private final Supervisor supervisor;
  private final ApplicationContext context;

  private Daemon(DaemonSettings given, Deque<AutoCloseable> parts) {
    this.parts = parts;
    StreamProperties.check(given.kafka().properties(), Limits.MAX_TIME_LIMIT);
    DataDirectory directory = own(DataDirectory.open(given.dataDirectory()));
    HttpSettings http = given.http().withFreePort();
    KafkaSettings kafka = given.kafka();
    Integer brokerPort = given.embeddedBrokerPort();
    if (brokerPort != null) {
      EmbeddedBroker broker = own(EmbeddedBroker.start(directory.broker(), brokerPort));
      kafka = kafka.withBootstrapServers(broker.bootstrapServers());
    }
    settings = given.withKafka(kafka).withHttp(http);

    JournalShape journal;
    TopicSetup.Layout layout;
    try (Cluster cluster = Cluster.connect(kafka, BROKER_PATIENCE)) {
      layout = TopicSetup.ensure(kafka, settings.stream().partitions());
      journal = JournalShape.read(cluster.admin(), kafka.topics());
    }
    registerSchemas(settings);
    String instanceId =
        Objects.requireNonNullElse(settings.stream().instanceId(), directory.instanceId());
    Properties streams =
        StreamProperties.of(settings, instanceId, directory.stores(journal.id()), layout);

    supervisor = new Supervisor(kafka);
    ClusterWatch watch = new ClusterWatch(kafka, journal, supervisor::fail);
    parts.push(watch::stop);
    context = own(newContext(settings, supervisor, watch, new DaemonBeans.StreamConfig(streams)));
    context.start().getBean(EmbeddedServer.class).start();
    parts.push(supervisor.start(context.getBean(KafkaStreams.class)));
    watch.start();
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
  private static void registerSchemas(DaemonSettings settings) {
    Topics topics = settings.kafka().topics();
    OutputEncoder encoder = new OutputEncoder(settings.planFormat(), settings.registry());
    for (int attempt = 0; ; attempt++) {
      try {
        encoder.register(topics.plans(), topics.notices());
        return;
      } catch (RegistryUnavailableException e) {
        if (Thread.currentThread().isInterrupted()) {
          throw e;
        } else if (attempt == 0) {
          LOG.warn("Waiting for the schema registry: {}", e.getMessage());
        }
        LockSupport.parkNanos(REGISTRY_PAUSE.toNanos());
      }
    }
  }

  private static RuntimeException explain(DaemonSettings settings, RuntimeException failure) {
    Throwable cause = failure instanceof BeanInstantiationException ? failure.getCause() : failure;
    if (cause instanceof InputException known) {
      return known;
    } else if (cause instanceof KafkaException) {
      return Failures.explain(settings.kafka(), "start the stream", cause);
    } else if (cause instanceof ServerStartupException) {
      return new InputException(
          "cannot serve " + settings.http() + "; choose another --port", cause);
    }
    return failure;
  }
}
