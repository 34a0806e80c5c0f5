package dev.minmove.kafka.topic;

import static dev.minmove.kafka.client.Cluster.await;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** The settings of a topic that exists, as far as the cluster shows them. */
record TopicSettings(String topic, Config config) {
  /** Kafka's default time for which a compacted topic still shows that a key was removed. */
  static final Duration TOMBSTONE_LIFE = Duration.ofDays(1);

  /** Empty if they may not be read. */
  static Optional<TopicSettings> read(Admin admin, String topic) {
    try {
      ConfigResource resource = resource(topic);
      return Optional.ofNullable(
              await(admin.describeConfigs(List.of(resource)).all()).get(resource))
          .map(config -> new TopicSettings(topic, config));
    } catch (AuthorizationException | UnknownTopicOrPartitionException e) {
      return Optional.empty();
    }
  }

  /** Sets those that differ, and returns false if the cluster does not allow it. */
  boolean change(Admin admin, Map<String, String> wanted) {
    List<AlterConfigOp> changes =
        wanted.entrySet().stream()
            .filter(wish -> !value(wish.getKey()).equals(wish.getValue()))
            .map(wish -> new ConfigEntry(wish.getKey(), wish.getValue()))
            .map(entry -> new AlterConfigOp(entry, AlterConfigOp.OpType.SET))
            .toList();
    try {
      if (!changes.isEmpty()) {
        await(admin.incrementalAlterConfigs(Map.of(resource(topic), changes)).all());
      }
      return true;
    } catch (KafkaException e) {
      if (e instanceof AuthorizationException || TopicCreation.refusesSettings(e)) {
        return false;
      }
      throw e;
    }
  }

  String value(String name) {
    ConfigEntry entry = config.get(name);
    return entry == null || entry.value() == null ? "" : entry.value();
  }

  /** Whether the value is only the cluster's default, and nobody's choice for this topic. */
  boolean inherits(String name) {
    ConfigEntry entry = config.get(name);
    return entry == null || entry.source() != ConfigEntry.ConfigSource.DYNAMIC_TOPIC_CONFIG;
  }

  Retention retention() {
    return new Retention(period(TopicConfig.RETENTION_MS_CONFIG).orElse(null));
  }

  boolean isLimitedInSize() {
    return value(TopicConfig.RETENTION_BYTES_CONFIG).matches("\\d+");
  }

  Duration tombstoneLife() {
    return period(TopicConfig.DELETE_RETENTION_MS_CONFIG).orElse(TOMBSTONE_LIFE);
  }

  /** Some operators write for ever as the greatest number that there is. */
  private Optional<Duration> period(String name) {
    return Optional.of(value(name))
        .filter(millis -> millis.matches("\\d{1,13}"))
        .map(millis -> Duration.ofMillis(Long.parseLong(millis)));
  }

  private static ConfigResource resource(String topic) {
    return new ConfigResource(ConfigResource.Type.TOPIC, topic);
  }
}
