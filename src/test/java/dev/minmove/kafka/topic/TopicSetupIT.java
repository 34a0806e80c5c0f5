package dev.minmove.kafka.topic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.minmove.kafka.broker.Ports;
import dev.minmove.kafka.client.BrokerException;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.client.Topics;
import dev.minmove.testing.TestBroker;
import dev.minmove.testing.TopicAdmin;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TopicSetupIT {
  private final KafkaSettings kafka = TestBroker.newSettings();
  private final Topics topics = kafka.topics();
  private final TopicAdmin admin = new TopicAdmin(kafka);

  @AfterEach
  void disconnect() {
    admin.close();
  }

  @Test
  void createsTopicsThatKeepHistoryForEver() {
    assertThat(TopicSetup.ensure(kafka, 2).journalPartitions()).isEqualTo(2);

    assertThat(List.of(topics.journal(), topics.plans(), topics.notices()))
        .allSatisfy(topic -> assertThat(admin.setting(topic, "retention.ms")).isEqualTo("-1"));
    assertThat(List.of(topics.events(), topics.rejected()))
        .allSatisfy(topic -> assertThat(admin.setting(topic, "retention.ms")).isNotEqualTo("-1"));
  }

  @Test
  void aRetentionIsForTheRecordAndChangesNoTopicOfAnOutsideCluster() {
    admin.create(topics.plans(), 1, Map.of("retention.ms", "-1"));
    Retention month = new Retention(Duration.ofDays(30));

    TopicSetup.TopicLayout layout =
        TopicSetup.ensure(kafka, admin.cluster(), new TopicSetup.Request(1, month, false));

    assertThat(layout.retention()).isEqualTo(month);
    assertThat(List.of(topics.journal(), topics.notices(), topics.checkpoints()))
        .allSatisfy(
            topic -> assertThat(admin.setting(topic, "retention.ms")).isEqualTo("2592000000"));
    assertThat(admin.setting(topics.plans(), "retention.ms")).isEqualTo("-1");
    assertThat(admin.setting(topics.fleetsChangelog(), "cleanup.policy")).isEqualTo("compact");
  }

  @Test
  void usesATopicThatExistsAsItIs() {
    admin.create(topics.journal(), 3, Map.of("retention.ms", "86400000"));

    assertThat(TopicSetup.ensure(kafka, 1).journalPartitions()).isEqualTo(3);
    assertThat(admin.setting(topics.journal(), "retention.ms")).isEqualTo("86400000");
  }

  @ParameterizedTest
  @CsvSource({
    "journal, cleanup.policy, compact",
    "events, cleanup.policy, 'compact,delete'",
    "plans, unclean.leader.election.enable, true"
  })
  void refusesATopicThatWouldLoseRecords(String name, String setting, String value) {
    String topic = topics.prefix() + "." + name;
    admin.create(topic, 3, Map.of(setting, value));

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
}
