package dev.minmove.kafka.client;

import dev.minmove.format.InputException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.utils.Utils;

/** A connection to a Kafka cluster that has been seen to answer. */
public final class Cluster implements AutoCloseable {
  private static final int CONNECT_MILLIS = 5_000;
  private static final int ANSWER_MILLIS = 15_000;
  private static final Duration RETRY_PAUSE = Duration.ofMillis(250);

  private final Admin admin;
  private final int brokers;

  private Cluster(Admin admin, int brokers) {
    this.admin = admin;
    this.brokers = brokers;
  }

  /**
   * Returns if the cluster answers, lets us in and has these topics.
   *
   * @throws BrokerException that tells a closed port from a failure of TLS or authentication
   */
  public static void check(KafkaSettings settings, String... topics) {
    try (Cluster cluster = connect(settings, Duration.ZERO)) {
      for (String topic : topics) {
        try {
          if (cluster.describe(topic).isEmpty()) {
            throw BrokerException.missingTopic(settings, topic);
          }
        } catch (KafkaException e) {
          throw Failures.explain(settings, "look up topic " + topic, e);
        }
      }
    }
  }

  /** Like {@link #check}, but waits up to {@code patience} for a broker to open its port. */
  public static Cluster connect(KafkaSettings settings, Duration patience) {
    awaitOpenPort(settings, patience);
    Admin admin = null;
    try {
      admin = Admin.create(settings.adminConfig());
      DescribeClusterOptions options = new DescribeClusterOptions();
      if (!settings.adminConfig().containsKey("default.api.timeout.ms")) {
        options.timeoutMs(ANSWER_MILLIS);
      }
      return new Cluster(admin, await(admin.describeCluster(options).nodes()).size());
    } catch (KafkaException e) {
      if (admin != null) {
        admin.close(Duration.ZERO);
      }
      throw e instanceof TimeoutException
          ? silent(settings)
          : Failures.explain(settings, "connect to Kafka", e);
    }
  }

  public Admin admin() {
    return admin;
  }

  /** How many brokers were up at the time of connecting. */
  public int brokers() {
    return brokers;
  }

  /** The topic, if it exists. */
  public Optional<TopicDescription> describe(String topic) {
    try {
      return Optional.ofNullable(
          await(admin.describeTopics(List.of(topic)).allTopicNames()).get(topic));
    } catch (UnknownTopicOrPartitionException e) {
      return Optional.empty();
    }
  }

  /** Waits for the result of an admin call, and throws its failure as it is. */
  public static <T> T await(KafkaFuture<T> result) {
    try {
      return result.get();
    } catch (ExecutionException e) {
      throw e.getCause() instanceof KafkaException cause ? cause : new KafkaException(e);
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
  }

  private static BrokerException silent(KafkaSettings settings) {
    return new BrokerException(
        "%s accepts connections but does not answer as Kafka over %s; check the port, security.protocol (TLS, SASL) and the broker's advertised.listeners"
            .formatted(
                settings.bootstrapServers(),
                settings.adminConfig().getOrDefault("security.protocol", "PLAINTEXT")));
  }

  /** Kafka's clients retry a closed port in silence, and then report only that time is up. */
  private static void awaitOpenPort(KafkaSettings settings, Duration patience) {
    long start = System.nanoTime();
    while (true) {
      List<String> refusals = new ArrayList<>();
      for (String server : settings.bootstrapServers().strip().split("\\s*,\\s*", -1)) {
        Optional<String> refusal = knock(server);
        if (refusal.isEmpty()) {
          return;
        }
        refusals.add(server + " (" + refusal.get() + ")");
      }
      if (System.nanoTime() - start >= patience.toNanos()
          || Thread.currentThread().isInterrupted()) {
        throw new BrokerException(
            "cannot reach Kafka at %s; check that it is running, and --bootstrap-servers"
                .formatted(String.join(", ", refusals)));
      }
      LockSupport.parkNanos(RETRY_PAUSE.toNanos());
    }
  }

  private static Optional<String> knock(String server) {
    try (Socket socket = new Socket()) {
      socket.connect(address(server), CONNECT_MILLIS);
      return Optional.empty();
    } catch (UnknownHostException e) {
      return Optional.of("unknown host");
    } catch (IOException e) {
      return Optional.of(String.valueOf(e.getMessage()));
    }
  }

  private static InetSocketAddress address(String server) {
    String host = Utils.getHost(server);
    if (host == null
        || host.isEmpty()
        || !server.matches(".*:\\d{1,5}")
        || Utils.getPort(server) > 65_535) {
      throw new InputException(
          "--bootstrap-servers takes HOST:PORT, or several with commas between them");
    }
    return new InetSocketAddress(host, Utils.getPort(server));
  }
}
