package dev.minmove.kafka.client;

import static dev.minmove.kafka.client.Cluster.await;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Creates the topics that are missing, and checks those that exist without changing them. */
public final class TopicSetup {
  private static final Logger LOG = LoggerFactory.getLogger(TopicSetup.class);
  private static final int WANTED_REPLICAS = 3;
  private static final int VISIBILITY_ATTEMPTS = 600;
  private static final Duration VISIBILITY_PAUSE = Duration.ofMillis(50);

  /** The journal as it is in the cluster. The stores' changelogs should be as well replicated. */
  public record Layout(int journalPartitions, int replicationFactor) {}

  private final KafkaSettings settings;
  private final Cluster cluster;

  private TopicSetup(KafkaSettings settings, Cluster cluster) {
    this.settings = settings;
    this.cluster = cluster;
  }

  /**
   * Makes sure that all five topics exist and are fit for use.
   *
   * @param partitions of each topic that has to be created
   * @throws BrokerException if a topic is missing and may not be created, or would lose records
   */
  public static Layout ensure(KafkaSettings settings, int partitions) {
    try (Cluster cluster = Cluster.connect(settings, Duration.ZERO)) {
      return new TopicSetup(settings, cluster).ensure(partitions);
    }
  }

  private Layout ensure(int partitions) {
    String topic = "";
    try {
      for (String name : settings.topics().all()) {
        topic = name;
        if (cluster.describe(topic).isPresent()) {
          checkExisting(topic);
        } else {
          create(topic, partitions);
        }
      }
      settings.topics().all().forEach(this::awaitVisible);
      TopicDescription journal = awaitVisible(settings.topics().journal());
      return new Layout(journal.partitions().size(), journal.partitions().get(0).replicas().size());
    } catch (KafkaException e) {
      throw Failures.explain(settings, "set up topic " + topic, e);
    }
  }

  private void create(String topic, int partitions) {
    short replicas = replicationFactor();
    Map<String, String> config = new HashMap<>();
    config.put("cleanup.policy", "delete");
    config.put("min.insync.replicas", replicas < WANTED_REPLICAS ? "1" : "2");
    if (settings.topics().history().contains(topic)) {
      config.put("retention.ms", "-1");
      config.put("retention.bytes", "-1");
    }
    try {
      await(
          cluster
              .admin()
              .createTopics(List.of(new NewTopic(topic, partitions, replicas).configs(config)))
              .all());
    } catch (TopicExistsException e) {
      LOG.debug("Another instance created {} first", topic);
    } catch (AuthorizationException | PolicyViolationException e) {
      throw Failures.explain(settings, "create the missing topic " + topic, e);
    }
  }

  /** The setting that Kafka Streams uses for its changelogs also governs these topics. */
  private short replicationFactor() {
    String given = settings.properties().getOrDefault("replication.factor", "-1").strip();
    if (given.equals("-1")) {
      return (short) Math.min(WANTED_REPLICAS, cluster.brokers());
    } else if (!given.matches("[1-9]\\d?")) {
      throw new BrokerException("replication.factor must be a whole number from 1 to 99");
    }
    return Short.parseShort(given);
  }

  /** The controller confirms a new topic before every broker has heard of it. */
  private TopicDescription awaitVisible(String topic) {
    for (int attempt = 0; attempt < VISIBILITY_ATTEMPTS; attempt++) {
      Optional<TopicDescription> description = cluster.describe(topic);
      if (description.isPresent()) {
        return description.get();
      }
      LockSupport.parkNanos(VISIBILITY_PAUSE.toNanos());
    }
    throw new BrokerException("topic " + topic + " was created, but the brokers do not list it");
  }

  private void checkExisting(String topic) {
    ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
    Config config;
    try {
      config = await(cluster.admin().describeConfigs(List.of(resource)).all()).get(resource);
    } catch (AuthorizationException | UnknownTopicOrPartitionException e) {
      LOG.warn("Cannot read the settings of topic {}; it must not be compacted", topic);
      return;
    }
    if (config == null) {
      return;
    }
    if (value(config, "cleanup.policy").contains("compact")) {
      throw new BrokerException(
          "topic %s is compacted, so Kafka would keep only the last record of each fleet; set its cleanup.policy to delete"
              .formatted(topic));
    }
    if (!settings.topics().history().contains(topic)) {
      return;
    }
    if (value(config, "unclean.leader.election.enable").equals("true")) {
      throw new BrokerException(
          "topic %s allows unclean leader election, which can drop committed records; set its unclean.leader.election.enable to false"
              .formatted(topic));
    }
    if (!value(config, "retention.ms").equals("-1")
        || !value(config, "retention.bytes").equals("-1")) {
      LOG.warn(
          "Topic {} deletes old records (retention.ms, retention.bytes), and an audit needs them"
              + " all: export them in time",
          topic);
    }
  }

  private static String value(Config config, String name) {
    ConfigEntry entry = config.get(name);
    return entry == null || entry.value() == null ? "" : entry.value();
  }
}
