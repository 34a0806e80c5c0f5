package dev.minmove.kafka.topic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.minmove.kafka.broker.Ports;
import dev.minmove.kafka.client.BrokerException;
import dev.minmove.kafka.client.Cluster;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.client.Topics;
import dev.minmove.testing.ChildProcess;
import dev.minmove.testing.TestBroker;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TopicSetupIT {
  private final KafkaSettings kafka = TestBroker.newSettings();
  private final Topics topics = kafka.topics();
  private final Cluster cluster = Cluster.connect(kafka, Duration.ZERO);

  @AfterEach
  void disconnect() {
    cluster.close();
  }

  @Test
  void createsTopicsThatKeepHistoryForEver() {
    assertThat(TopicSetup.ensure(kafka, 2).journalPartitions()).isEqualTo(2);

    assertThat(List.of(topics.journal(), topics.plans(), topics.notices()))
        .allSatisfy(topic -> assertThat(setting(topic, "retention.ms")).isEqualTo("-1"));
    assertThat(List.of(topics.events(), topics.rejected()))
        .allSatisfy(topic -> assertThat(setting(topic, "retention.ms")).isNotEqualTo("-1"));
  }

  @Test
  void usesATopicThatExistsAsItIs() {
    create(topics.journal(), "retention.ms", "86400000");

    assertThat(TopicSetup.ensure(kafka, 1).journalPartitions()).isEqualTo(3);
    assertThat(setting(topics.journal(), "retention.ms")).isEqualTo("86400000");
  }

  @ParameterizedTest
  @CsvSource({
    "journal, cleanup.policy, compact",
    "events, cleanup.policy, 'compact,delete'",
    "plans, unclean.leader.election.enable, true"
  })
  void refusesATopicThatWouldLoseRecords(String name, String setting, String value) {
    String topic = topics.prefix() + "." + name;
    create(topic, setting, value);

    assertThatThrownBy(() -> TopicSetup.ensure(kafka, 1))
        .isInstanceOf(BrokerException.class)
        .hasMessageContainingAll(topic, setting);
  }

  @Test
  void saysSoWhenTheClusterCannotGiveTheReplicasAskedFor() {
    assertThatThrownBy(() -> TopicSetup.ensure(kafka.with("replication.factor", "2"), 1))
        .isInstanceOf(BrokerException.class)
        .hasMessageContainingAll(topics.events(), "replication factor");
  }

  @Test
  void oneBootstrapServerThatAnswersIsEnough() {
    String closed = Ports.LOOPBACK + ":" + Ports.free();

    assertThatThrownBy(() -> TopicSetup.ensure(kafka.withBootstrapServers(closed), 1))
        .hasMessageContainingAll("cannot reach Kafka", closed);
    KafkaSettings both = kafka.withBootstrapServers(closed + ", " + kafka.bootstrapServers());
    assertThat(TopicSetup.ensure(both, 1).journalPartitions()).isEqualTo(1);
  }

  private void create(String topic, String setting, String value) {
    NewTopic wanted = new NewTopic(topic, 3, (short) 1).configs(Map.of(setting, value));
    Cluster.await(cluster.admin().createTopics(List.of(wanted)).all());
    await().atMost(ChildProcess.PATIENCE).until(() -> cluster.describe(topic).isPresent());
  }

  private String setting(String topic, String name) {
    ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
    return Cluster.await(cluster.admin().describeConfigs(List.of(resource)).all())
        .get(resource)
        .get(name)
        .value();
  }
}
