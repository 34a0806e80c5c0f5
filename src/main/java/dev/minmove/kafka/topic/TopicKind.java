package dev.minmove.kafka.topic;

import static org.apache.kafka.common.config.TopicConfig.COMPRESSION_TYPE_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.DELETE_RETENTION_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.SEGMENT_BYTES_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.UNCLEAN_LEADER_ELECTION_ENABLE_CONFIG;

import dev.minmove.kafka.client.Topics;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The daemon's topics, and what each needs from the cluster. */
enum TopicKind {
  EVENTS(Topics::events),
  JOURNAL(Topics::journal),
  PLANS(Topics::plans),
  NOTICES(Topics::notices),
  REJECTED(Topics::rejected),
  FLEETS_CHANGELOG(Topics::fleetsChangelog),
  WAITING_CHANGELOG(Topics::waitingChangelog),
  CHECKPOINTS(Topics::checkpoints),
  OFFSETS(Topics::offsets);

  @SuppressWarnings("ImmutableEnumChecker")
  private final Function<Topics, String> name;

  TopicKind(Function<Topics, String> name) {
    this.name = name;
  }

  String in(Topics topics) {
    return name.apply(topics);
  }

  /** Whether an audit reads it. */
  boolean isRecord() {
    return this == JOURNAL || this == PLANS || this == NOTICES || this == CHECKPOINTS;
  }

  boolean isChangelog() {
    return this == FLEETS_CHANGELOG || this == WAITING_CHANGELOG;
  }

  boolean isCompacted() {
    return isChangelog() || this == OFFSETS;
  }

  /** The brokers do the compressing, so that readers of plans need no codec. */
  boolean isCompressed() {
    return this == JOURNAL || this == CHECKPOINTS;
  }

  /** What is lost without a topic that the daemon can do without; null if it cannot. */
  @Nullable String lossIfMissing() {
    return switch (this) {
      case CHECKPOINTS -> "no checkpoints are written, so every audit needs the whole journal";
      case OFFSETS -> "the group's offsets have no copy, so do not let them expire";
      default -> null;
    };
  }

  /** The settings that are asked for, and done without where the cluster refuses them. */
  Map<String, String> wishes(short replicas, Retention retention) {
    Map<String, String> wishes = new TreeMap<>();
    wishes.put(MIN_IN_SYNC_REPLICAS_CONFIG, replicas < 3 ? "1" : "2");
    wishes.put(UNCLEAN_LEADER_ELECTION_ENABLE_CONFIG, "false");
    if (isRecord()) {
      wishes.putAll(retention.settings());
    }
    if (isCompressed()) {
      wishes.put(COMPRESSION_TYPE_CONFIG, "zstd");
    }
    if (isCompacted()) {
      // Compaction leaves the open segment alone, and a restore reads all of it.
      wishes.put(SEGMENT_BYTES_CONFIG, String.valueOf(isChangelog() ? 32 << 20 : 4 << 20));
      wishes.put(
          DELETE_RETENTION_MS_CONFIG, String.valueOf(TopicSettings.TOMBSTONE_LIFE.toMillis()));
      wishes.put(MESSAGE_TIMESTAMP_TYPE_CONFIG, "CreateTime");
    }
    return wishes;
  }
}
