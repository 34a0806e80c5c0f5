package dev.minmove.kafka.daemon;

import dev.minmove.format.InputException;
import dev.minmove.kafka.stream.CommitPacer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.TreeMap;

/** The configuration of Kafka Streams: defaults, the user's properties, and what must not vary. */
public final class StreamProperties {
  /** A transaction holds one search at most. This is for all the rest, on a busy machine. */
  private static final Duration MARGIN = Duration.ofSeconds(5);

  /** The largest record that the daemon writes is just below a broker's default limit. */
  private static final int RECORD_BYTES = 1 << 20;

  private static final String COMMIT_INTERVAL_WHEN_BEHIND_MS = "200";

  /** Where Streams looks for a client's property, the strongest first. */
  private static final List<String> PREFIXES =
      List.of("main.consumer.", "consumer.", "producer.", "");

  private static final String ALWAYS = "minmove's guarantees depend on it";

  /** Properties that the user may not set, and why. */
  private static final Map<String, String> RESERVED =
      new TreeMap<>(
          Map.ofEntries(
              Map.entry("application.id", "use --topic-prefix"),
              Map.entry("application.server", "use --advertised-address"),
              Map.entry("group.instance.id", "use --instance-id"),
              Map.entry("num.standby.replicas", "use --standby-replicas"),
              Map.entry("num.stream.threads", "use --threads"),
              Map.entry("state.dir", "use --data-dir"),
              Map.entry("processing.guarantee", ALWAYS),
              Map.entry("processing.exception.handler", ALWAYS),
              Map.entry("production.exception.handler", ALWAYS),
              Map.entry("default.production.exception.handler", ALWAYS),
              Map.entry("__processing.threads.enabled__", ALWAYS)));

  private StreamProperties() {}

  /** Returns the settings that shape speed and failover, all of which the user may override. */
  public static Properties defaults() {
    Properties properties = new Properties();
    properties.put("processing.guarantee", "exactly_once_v2");
    // An event passes two commits on its way to a plan.
    properties.put("commit.interval.ms", "20");
    properties.put("poll.ms", "5");
    properties.put("linger.ms", "5");
    properties.put("batch.size", String.valueOf(128 << 10));
    properties.put("fetch.max.wait.ms", "50");
    properties.put("transaction.timeout.ms", "30000");
    // The least that brokers allow by default; failover takes this long and a rebalance.
    properties.put("session.timeout.ms", "6000");
    properties.put("heartbeat.interval.ms", "500");
    // An outage of the brokers is waited out, however long.
    properties.put("task.timeout.ms", String.valueOf(Duration.ofDays(3650).toMillis()));
    properties.put("enable.metrics.push", "false");
    properties.put("rocksdb.config.setter", StoreTuning.class.getName());
    return properties;
  }

  /**
   * Refuses the user's properties if they could break a guarantee.
   *
   * @param longestSearch the greatest time limit that a policy may set
   */
  static void check(Map<String, String> given, Duration longestSearch) {
    RESERVED.forEach(
        (name, advice) -> {
          if (PREFIXES.stream().anyMatch(prefix -> given.containsKey(prefix + name))) {
            throw new InputException("the Kafka property " + name + " cannot be set: " + advice);
          }
        });
    long longest = longestSearch.plus(MARGIN).toMillis();
    long commitInterval = number(given, "commit.interval.ms", 0);
    String search = "a search of " + longestSearch.toSeconds() + " s could overrun it";
    requireAtLeast(given, "transaction.timeout.ms", longest + commitInterval, search);
    // Streams polls again once half the interval has passed.
    requireAtLeast(given, "max.poll.interval.ms", 2 * longest, search);
    requireAtLeast(given, "max.request.size", RECORD_BYTES, "a large plan would not fit");
  }

  static Properties of(DaemonSettings settings, String instanceId, Path stores) {
    Properties properties = defaults();
    if (!settings.kafka().properties().containsKey("commit.interval.ms")) {
      properties.put("commit.interval.ms", COMMIT_INTERVAL_WHEN_BEHIND_MS);
      properties.put(CommitPacer.PROPERTY, "true");
    }
    properties.putAll(settings.kafka().streamsConfig());
    properties.put("application.id", settings.kafka().topics().applicationId());
    properties.put(
        "application.server", Objects.requireNonNull(settings.http().advertisedAddress()));
    properties.put("main.consumer.group.instance.id", instanceId);
    properties.put("num.standby.replicas", String.valueOf(settings.stream().standbyReplicas()));
    properties.put("num.stream.threads", String.valueOf(settings.stream().threads()));
    properties.put("state.dir", stores.toString());
    // Micronaut would start it before its listeners are in place.
    properties.put("start-kafka-streams", "false");
    return properties;
  }

  private static void requireAtLeast(
      Map<String, String> given, String name, long least, String danger) {
    long value = number(given, name, least);
    if (value < least) {
      throw new InputException(
          "the Kafka property %s is %s, and %s; it must be at least %s"
              .formatted(name, value, danger, least));
    }
  }

  private static long number(Map<String, String> given, String name, long otherwise) {
    String text =
        PREFIXES.stream()
            .map(prefix -> given.get(prefix + name))
            .filter(Objects::nonNull)
            .findFirst()
            .orElseGet(() -> defaults().getProperty(name, String.valueOf(otherwise)));
    if (!text.strip().matches("\\d{1,10}")) {
      throw new InputException("the Kafka property " + name + " must be a whole number");
    }
    return Long.parseLong(text.strip());
  }
}
