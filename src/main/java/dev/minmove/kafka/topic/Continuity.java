package dev.minmove.kafka.topic;

import dev.minmove.kafka.client.BrokerException;
import dev.minmove.kafka.client.Cluster;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.client.TopicReader;
import dev.minmove.kafka.client.Topics;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.LongStream;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Checks that the journal, the state and the group's offsets still tell one story. Each can be
 * deleted without the others, and a daemon that went on would then decide from half a fleet.
 */
public final class Continuity {
  static final String START_AFRESH =
      "start under a new --topic-prefix, and send each fleet's snapshot there";

  private final KafkaSettings settings;
  private final Topics topics;
  private final Cluster cluster;
  private final Map<TopicKind, TopicDescription> found;

  Continuity(KafkaSettings settings, Cluster cluster, Map<TopicKind, TopicDescription> found) {
    this.settings = settings;
    this.topics = settings.topics();
    this.cluster = cluster;
    this.found = found;
  }

  /** The failure of a daemon whose journal has another partition count than its state. */
  public static BrokerException repartitioned(Topics topics, int now, int before) {
    return new BrokerException(
        ("%s has %s partitions, but the fleets' state was built on %s. The partition count decides"
                + " where each fleet lives, so fleets would be cut off from their state and"
                + " history. Export the journal, %s")
            .formatted(topics.journal(), now, before, START_AFRESH));
  }

  /** The failure of a daemon whose journal is not the one that its state was built from. */
  public static BrokerException journalDeleted(Topics topics) {
    return new BrokerException(
        ("%s was deleted, but %s still holds the fleets' state that was built from it. Delete"
                + " %s and %s too, or start under a new --topic-prefix; then send each fleet's snapshot")
            .formatted(
                topics.journal(),
                topics.fleetsChangelog(),
                topics.fleetsChangelog(),
                topics.waitingChangelog()));
  }

  /** The failure of a running daemon whose input is not the topic that it started on. */
  public static BrokerException inputDeleted(Topics topics) {
    return new BrokerException(
        "%s was deleted, with any events that waited in it. Start again, which creates it anew, and send each fleet's snapshot"
            .formatted(topics.events()));
  }

  void check() {
    TopicDescription journal = found.get(TopicKind.JOURNAL);
    TopicDescription state = found.get(TopicKind.FLEETS_CHANGELOG);
    Set<Integer> withState = partitionsInUse(state);
    Set<Integer> withEntries = partitionsInUse(journal);
    if (journal != null
        && state != null
        && journal.partitions().size() != state.partitions().size()) {
      throw repartitioned(topics, journal.partitions().size(), state.partitions().size());
    } else if (!withEntries.containsAll(withState)) {
      throw journalDeleted(topics);
    } else if (journal == null || withEntries.isEmpty()) {
      return;
    }
    Map<TopicPartition, Long> committed = cluster.committedOffsets(topics.applicationId());
    if (state == null
        && committed.keySet().stream().anyMatch(read -> read.topic().equals(topics.journal()))) {
      throw new BrokerException(
          "%s was deleted, and with it the state of the fleets in %s. Export the journal, %s"
              .formatted(topics.fleetsChangelog(), topics.journal(), START_AFRESH));
    } else if (committed.isEmpty() && partitionsInUse(found.get(TopicKind.OFFSETS)).isEmpty()) {
      requireNoEventJournaledYet();
    }
  }

  /** With neither offsets nor a copy of them, only the times tell what has been journaled. */
  private void requireNoEventJournaledYet() {
    if (!found.containsKey(TopicKind.EVENTS)) {
      return;
    }
    long lastEntry = times(topics.journal(), false).max().orElse(Long.MIN_VALUE);
    // A transaction that has committed since the first look has brought its offsets with it.
    if (times(topics.events(), true).anyMatch(time -> time <= lastEntry)
        && cluster.committedOffsets(topics.applicationId()).isEmpty()) {
      throw new BrokerException(
          ("the offsets of group %s have expired or were deleted, and %s holds no copy, so events"
                  + " would be journaled twice. The last was journaled at %s: run kafka-consumer-groups.sh"
                  + " --group %s --topic %s --reset-offsets --to-datetime %s --execute, and start again")
              .formatted(
                  topics.applicationId(),
                  topics.offsets(),
                  Instant.ofEpochMilli(lastEntry),
                  topics.applicationId(),
                  topics.events(),
                  Instant.ofEpochMilli(lastEntry + 1)));
    }
  }

  /** The times of the first, or else of the last, committed records of each partition. */
  private LongStream times(String topic, boolean first) {
    LongStream.Builder times = LongStream.builder();
    for (TopicPartition partition : cluster.partitions(List.of(topic))) {
      try (TopicReader reader = TopicReader.open(settings, partition)) {
        (first ? Optional.ofNullable(reader.next()) : reader.last(partition))
            .ifPresent(record -> times.add(record.timestamp()));
      }
    }
    return times.build();
  }

  private Set<Integer> partitionsInUse(@Nullable TopicDescription topic) {
    Set<Integer> inUse = new HashSet<>();
    if (topic != null) {
      cluster
          .ends(Cluster.partitionsOf(topic), IsolationLevel.READ_UNCOMMITTED)
          .forEach(
              (partition, end) -> {
                if (end > 0) {
                  inUse.add(partition.partition());
                }
              });
    }
    return inUse;
  }
}
