package dev.minmove.kafka.client;

import dev.minmove.format.InputException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.MemberDescription;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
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

  private Cluster(Admin admin) {
    this.admin = admin;
  }

  /** A connection to a cluster that has answered before, and need not answer now. */
  public static Cluster unchecked(KafkaSettings settings) {
    return new Cluster(Admin.create(settings.adminConfig()));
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
      await(admin.describeCluster(options).nodes());
      return new Cluster(admin);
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

  /** How many brokers are up. */
  public int brokers() {
    return await(admin.describeCluster().nodes()).size();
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

  public List<MemberDescription> members(String group) {
    return await(admin.describeConsumerGroups(List.of(group)).all()).values().stream()
        .flatMap(description -> description.members().stream())
        .toList();
  }

  /** Every partition of the topics, which must exist. */
  public List<TopicPartition> partitions(Collection<String> topics) {
    return await(admin.describeTopics(topics).allTopicNames()).values().stream()
        .flatMap(topic -> partitionsOf(topic).stream())
        .toList();
  }

  public static List<TopicPartition> partitionsOf(TopicDescription topic) {
    return topic.partitions().stream()
        .map(info -> new TopicPartition(topic.name(), info.partition()))
        .toList();
  }

  /** Where partitions end. For readers of committed records, that is the first open transaction. */
  public Map<TopicPartition, Long> ends(
      Collection<TopicPartition> partitions, IsolationLevel isolation) {
    Map<TopicPartition, OffsetSpec> latest = new HashMap<>();
    partitions.forEach(partition -> latest.put(partition, OffsetSpec.latest()));
    Map<TopicPartition, Long> ends = new HashMap<>();
    await(admin.listOffsets(latest, new ListOffsetsOptions(isolation)).all())
        .forEach((partition, end) -> ends.put(partition, end.offset()));
    return ends;
  }

  /** How far a group has read. */
  public Map<TopicPartition, Long> committedOffsets(String group) {
    return committedOffsets(admin, group);
  }

  public static Map<TopicPartition, Long> committedOffsets(Admin admin, String group) {
    Map<TopicPartition, Long> offsets = new HashMap<>();
    await(admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata())
        .forEach(
            (partition, committed) -> {
              if (committed != null) {
                offsets.put(partition, committed.offset());
              }
            });
    return offsets;
  }

  /** Waits for the result of a call, and throws its failure as it is. */
  public static <T> T await(Future<T> result) {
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
