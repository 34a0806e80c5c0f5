package dev.minmove.testing;

import dev.minmove.kafka.client.Cluster;
import dev.minmove.kafka.client.KafkaSettings;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.config.ConfigResource;

/** What a cluster's administrator may do to topics. Each change shows once its call returns. */
public final class TopicAdmin implements AutoCloseable {
  private final Cluster cluster;

  public TopicAdmin(KafkaSettings kafka) {
    cluster = Cluster.connect(kafka, Duration.ZERO);
  }

  public Cluster cluster() {
    return cluster;
  }

  public void create(String topic, int partitions, Map<String, String> settings) {
    NewTopic wanted = new NewTopic(topic, partitions, (short) 1).configs(settings);
    Cluster.await(cluster.admin().createTopics(List.of(wanted)).all());
    Daemons.until(() -> cluster.describe(topic).isPresent());
  }

  public void delete(String topic) {
    Cluster.await(cluster.admin().deleteTopics(List.of(topic)).all());
    Daemons.until(() -> cluster.describe(topic).isEmpty());
  }

  public String setting(String topic, String name) {
    return Cluster.await(cluster.admin().describeConfigs(List.of(resource(topic))).all())
        .get(resource(topic))
        .get(name)
        .value();
  }

  public void set(String topic, String name, String value) {
    AlterConfigOp change =
        new AlterConfigOp(new ConfigEntry(name, value), AlterConfigOp.OpType.SET);
    Cluster.await(
        cluster.admin().incrementalAlterConfigs(Map.of(resource(topic), List.of(change))).all());
    Daemons.until(() -> setting(topic, name).equals(value));
  }

  @Override
  public void close() {
    cluster.close();
  }

  private static ConfigResource resource(String topic) {
    return new ConfigResource(ConfigResource.Type.TOPIC, topic);
  }
}
