package dev.minmove.kafka.topic;

import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_COMPACT;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_CONFIG;

import dev.minmove.kafka.client.Cluster;
import dev.minmove.kafka.client.Failures;
import dev.minmove.kafka.client.KafkaSettings;
import java.time.Duration;
import java.util.Map;
import org.apache.kafka.common.KafkaException;

/** The topic of feeds and executors. A deployment without them needs neither it nor its ACLs. */
public final class ConnectionsTopic {
  private ConnectionsTopic() {}

  /**
   * Creates it if it is missing, as well replicated as the journal.
   *
   * @throws dev.minmove.kafka.client.BrokerException if that fails, or no daemon has run yet
   */
  public static void ensure(KafkaSettings settings) {
    String journal = settings.topics().journal();
    String topic = settings.topics().connections();
    Cluster.check(settings, settings.topics().events(), journal, settings.topics().plans());
    try (Cluster cluster = Cluster.connect(settings, Duration.ZERO)) {
      if (cluster.describe(topic).isEmpty()) {
        short replicas =
            (short) cluster.describe(journal).orElseThrow().partitions().get(0).replicas().size();
        new TopicCreation(
                topic,
                1,
                replicas,
                Map.of(CLEANUP_POLICY_CONFIG, CLEANUP_POLICY_COMPACT),
                TopicKind.OFFSETS.wishes(replicas, Retention.FOR_EVER))
            .run(cluster.admin());
      }
    } catch (KafkaException e) {
      throw Failures.explain(settings, "set up topic " + topic, e);
    }
  }
}
