package dev.minmove.kafka.stream;

import dev.minmove.kafka.checkpoint.CheckpointMark;
import dev.minmove.kafka.client.BrokerException;
import dev.minmove.kafka.client.Cluster;
import dev.minmove.kafka.client.Failures;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.client.TopicReader;
import dev.minmove.kafka.client.Topics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.utils.Bytes;

/** Tells how far the daemons have decided the journal, and writes nothing. */
public final class DecidedOffsets {
  private record Key(int partition, Bytes bytes) {}

  /** A fleet's mark, and the partition of the journal that holds the fleet. */
  public record PlacedMark(int partition, CheckpointMark mark) {}

  /**
   * Where the daemons stand.
   *
   * @param decided as {@link #read} returns it
   * @param marks by fleet; each covers at least the entries that are decided
   */
  public record Standing(SortedMap<Integer, Long> decided, Map<String, PlacedMark> marks) {}

  private DecidedOffsets() {}

  /**
   * Returns, by journal partition, an offset below which every entry has been applied and its plans
   * and notices committed. Later entries may have been applied too. A partition on which no daemon
   * has worked is absent.
   */
  public static SortedMap<Integer, Long> read(KafkaSettings settings) {
    return standing(settings).decided();
  }

  /** Like {@link #read}, with how far each fleet has come since its latest checkpoint. */
  public static Standing standing(KafkaSettings settings) {
    Standing standing = new Standing(new TreeMap<>(), new HashMap<>());
    reached(settings)
        .forEach(
            (partition, offset) -> {
              if (partition.topic().equals(settings.topics().journal())) {
                standing.decided().put(partition.partition(), offset);
              }
            });
    if (!standing.decided().isEmpty()) {
      readChangelog(settings, standing);
    }
    return standing;
  }

  /** Returns the offsets that the daemons' group has committed for the input and the journal. */
  public static Map<TopicPartition, Long> committed(Admin admin, Topics topics) {
    return Cluster.committedOffsets(admin, topics.applicationId());
  }

  /** Like {@link #committed}, but takes the offsets that Kafka has dropped from their copy. */
  public static Map<TopicPartition, Long> reached(KafkaSettings settings) {
    Topics topics = settings.topics();
    try (Cluster cluster = Cluster.connect(settings, Duration.ZERO)) {
      Map<TopicPartition, Long> offsets = committed(cluster.admin(), topics);
      copied(settings, cluster, offsets.keySet()).forEach(offsets::putIfAbsent);
      return offsets;
    } catch (KafkaException e) {
      throw Failures.explain(settings, "read the offsets of group " + topics.applicationId(), e);
    }
  }

  /** The copy is only a help: whoever may not read it goes by the group alone. */
  private static Map<TopicPartition, Long> copied(
      KafkaSettings settings, Cluster cluster, Set<TopicPartition> known) {
    Topics topics = settings.topics();
    Map<String, Uuid> ids = new HashMap<>();
    List<TopicPartition> lacking = new ArrayList<>();
    try {
      for (String name : List.of(topics.events(), topics.journal())) {
        cluster
            .describe(name)
            .ifPresent(
                topic -> {
                  ids.put(name, topic.topicId());
                  lacking.addAll(Cluster.partitionsOf(topic));
                });
      }
      lacking.removeAll(known);
      Map<TopicPartition, Long> ends = cluster.ends(lacking, IsolationLevel.READ_UNCOMMITTED);
      lacking.removeIf(partition -> ends.getOrDefault(partition, 0L) == 0);
      cluster.describe(topics.offsets()).ifPresent(copy -> ids.put(copy.name(), copy.topicId()));
      return new OffsetBackup(settings, ids).read(lacking);
    } catch (AuthorizationException | BrokerException e) {
      return Map.of();
    }
  }

  private static void readChangelog(KafkaSettings settings, Standing standing) {
    Map<Key, Long> waiting = new HashMap<>();
    try (TopicReader reader =
        TopicReader.openSettled(settings, settings.topics().waitingChangelog())) {
      for (var record = reader.next(); record != null; record = reader.next()) {
        Key key = new Key(record.partition(), Bytes.wrap(record.key()));
        String marked = CheckpointMark.fleetOf(record.key());
        if (record.value() == null) {
          waiting.remove(key);
        } else if (marked != null) {
          CheckpointMark mark = CheckpointMark.fromBytes(record.value());
          standing.marks().put(marked, new PlacedMark(record.partition(), mark));
        } else if (record.key()[0] == WaitingEntries.KIND) {
          waiting.put(key, WaitingEntries.offsetOf(record.value()));
        }
      }
    }
    waiting.forEach(
        (key, offset) ->
            standing
                .decided()
                .computeIfPresent(key.partition(), (partition, end) -> Math.min(end, offset)));
  }
}
