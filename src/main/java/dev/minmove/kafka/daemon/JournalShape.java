package dev.minmove.kafka.daemon;

import static dev.minmove.kafka.client.Cluster.await;

import dev.minmove.format.InputException;
import dev.minmove.kafka.client.Topics;
import dev.minmove.kafka.stream.FleetTopology;
import java.util.List;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** The journal's identity and partition count, neither of which may change under the state. */
record JournalShape(Uuid id, int partitions) {
  /**
   * Describes the journal.
   *
   * @throws InputException if the fleets' state was made for another partition count
   */
  static JournalShape read(Admin admin, Topics topics) {
    JournalShape journal = of(describe(admin, topics.journal()));
    try {
      String changelog = FleetTopology.changelog(topics, FleetTopology.FLEETS_STORE);
      int before = describe(admin, changelog).partitions().size();
      new JournalShape(journal.id(), before).requireSame(journal, topics);
      return journal;
    } catch (UnknownTopicOrPartitionException firstStart) {
      return journal;
    }
  }

  static JournalShape of(TopicDescription journal) {
    return new JournalShape(journal.topicId(), journal.partitions().size());
  }

  void requireSame(JournalShape now, Topics topics) {
    if (now.partitions() != partitions) {
      throw new InputException(
          ("%s has %s partitions, but the fleets' state was built on %s. The partition count decides"
                  + " where each fleet lives, so fleets would be cut off from their state and"
                  + " history. Export the journal, start under a new --topic-prefix, and send each"
                  + " fleet's snapshot there")
              .formatted(topics.journal(), now.partitions(), partitions));
    } else if (!now.id().equals(id)) {
      throw new InputException(
          topics.journal()
              + " was deleted and created again, so the fleets' state no longer belongs to it");
    }
  }

  private static TopicDescription describe(Admin admin, String topic) {
    return await(admin.describeTopics(List.of(topic)).allTopicNames()).values().iterator().next();
  }
}
