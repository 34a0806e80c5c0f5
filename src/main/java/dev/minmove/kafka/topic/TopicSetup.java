package dev.minmove.kafka.topic;

import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.COMPRESSION_TYPE_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.UNCLEAN_LEADER_ELECTION_ENABLE_CONFIG;

import dev.minmove.kafka.client.BrokerException;
import dev.minmove.kafka.client.Cluster;
import dev.minmove.kafka.client.Failures;
import dev.minmove.kafka.client.KafkaSettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Creates the topics that are missing, and checks them all. */
public final class TopicSetup {
  private static final Logger LOG = LoggerFactory.getLogger(TopicSetup.class);
  private static final int WANTED_REPLICAS = 3;
  private static final int VISIBILITY_ATTEMPTS = 600;
  private static final Duration VISIBILITY_PAUSE = Duration.ofMillis(50);

  /** Kafka Streams gives the properties with this prefix to its changelogs. */
  private static final String CHANGELOG_PREFIX = "topic.";

  /**
   * What the operator asks of the topics.
   *
   * @param partitions of each topic that has to be created
   * @param retention null to create the record for ever, and to leave an existing one as it is
   * @param ownBroker the broker is the daemon's own, so existing topics are brought up to date
   */
  public record Request(int partitions, @Nullable Retention retention, boolean ownBroker) {}

  /**
   * The topics as they are in the cluster.
   *
   * @param ids of those that exist, by name
   * @param retention the shortest in the record
   * @param tombstoneLife how long the changelogs still show that something was removed
   */
  public record TopicLayout(
      int journalPartitions,
      int replicationFactor,
      Map<String, Uuid> ids,
      Retention retention,
      Duration tombstoneLife) {}

  private final KafkaSettings settings;
  private final Cluster cluster;
  private final Request request;
  private final Map<TopicKind, TopicDescription> found = new EnumMap<>(TopicKind.class);
  private final Set<String> refusedSettings = new TreeSet<>();
  private Retention retention = Retention.FOR_EVER;
  private Duration tombstoneLife = TopicSettings.TOMBSTONE_LIFE;

  private TopicSetup(KafkaSettings settings, Cluster cluster, Request request) {
    this.settings = settings;
    this.cluster = cluster;
    this.request = request;
  }

  /** Sets the topics up with the defaults, and this many partitions. */
  public static TopicLayout ensure(KafkaSettings settings, int partitions) {
    try (Cluster cluster = Cluster.connect(settings, Duration.ZERO)) {
      return ensure(settings, cluster, new Request(partitions, null, false));
    }
  }

  /**
   * Makes sure that the topics exist and are fit for use.
   *
   * @throws BrokerException if a topic is missing and may not be created, would lose records, or
   *     does not belong with the others
   */
  public static TopicLayout ensure(KafkaSettings settings, Cluster cluster, Request request) {
    return new TopicSetup(settings, cluster, request).ensure();
  }

  private TopicLayout ensure() {
    // Last first: another instance may be creating them, and it creates the journal before the
    // rest.
    List<TopicKind> kinds = new ArrayList<>(List.of(TopicKind.values()));
    Collections.reverse(kinds);
    kinds.forEach(kind -> settingUp(kind, () -> find(kind)));
    settingUp(TopicKind.JOURNAL, () -> new Continuity(settings, cluster, found).check());
    for (TopicKind kind : TopicKind.values()) {
      settingUp(kind, () -> ensure(kind));
    }
    if (!refusedSettings.isEmpty()) {
      LOG.warn(
          "Created the topics without the settings that the cluster refuses: {}",
          String.join(", ", refusedSettings));
    }
    Map<String, Uuid> ids = new HashMap<>();
    found.values().forEach(topic -> ids.put(topic.name(), topic.topicId()));
    TopicDescription journal = Objects.requireNonNull(found.get(TopicKind.JOURNAL));
    return new TopicLayout(
        journal.partitions().size(), replicas(journal), Map.copyOf(ids), retention, tombstoneLife);
  }

  private void settingUp(TopicKind kind, Runnable step) {
    try {
      step.run();
    } catch (KafkaException e) {
      throw Failures.explain(settings, "set up topic " + kind.in(settings.topics()), e);
    }
  }

  private void find(TopicKind kind) {
    try {
      cluster.describe(kind.in(settings.topics())).ifPresent(topic -> found.put(kind, topic));
    } catch (AuthorizationException e) {
      // ACLs that name each topic hide all others, so this one counts as missing.
      if (kind.lossIfMissing() == null) {
        throw e;
      }
    }
  }

  private void ensure(TopicKind kind) {
    String topic = kind.in(settings.topics());
    if (!found.containsKey(kind)) {
      try {
        refusedSettings.addAll(creation(kind).run(cluster.admin()));
        found.put(kind, awaitVisible(topic));
      } catch (KafkaException e) {
        BrokerException failure =
            Failures.explain(settings, "create the missing topic " + topic, e);
        if (kind.lossIfMissing() == null || e instanceof RetriableException) {
          throw failure;
        }
        LOG.warn("Without topic {}, {}: {}", topic, kind.lossIfMissing(), failure.getMessage());
        return;
      }
    }
    TopicSettings.read(cluster.admin(), topic)
        .ifPresentOrElse(
            actual -> check(kind, actual),
            () ->
                LOG.warn(
                    "Cannot read the settings of topic {}; its cleanup.policy must be {}",
                    topic,
                    cleanupPolicy(kind)));
  }

  /** The topics that go with the journal take its shape, whatever the flags say now. */
  private TopicCreation creation(TopicKind kind) {
    TopicDescription journal = found.get(TopicKind.JOURNAL);
    int partitions = request.partitions();
    short replicas = (short) Math.min(WANTED_REPLICAS, cluster.brokers());
    if (journal != null && (kind.isCompacted() || kind == TopicKind.CHECKPOINTS)) {
      partitions = kind == TopicKind.OFFSETS ? 1 : journal.partitions().size();
      replicas = replicas(journal);
    }
    replicas = givenReplicationFactor().orElse(replicas);
    Map<String, String> needs = new HashMap<>(Map.of(CLEANUP_POLICY_CONFIG, cleanupPolicy(kind)));
    settings
        .properties()
        .forEach(
            (name, value) -> {
              if (kind.isChangelog() && name.startsWith(CHANGELOG_PREFIX)) {
                needs.put(name.substring(CHANGELOG_PREFIX.length()), value);
              }
            });
    return new TopicCreation(
        kind.in(settings.topics()),
        partitions,
        replicas,
        needs,
        kind.wishes(replicas, Objects.requireNonNullElse(request.retention(), retention)));
  }

  /** The setting that Kafka Streams uses for its changelogs governs all the topics. */
  private Optional<Short> givenReplicationFactor() {
    String given = settings.properties().getOrDefault("replication.factor", "-1").strip();
    if (given.equals("-1")) {
      return Optional.empty();
    } else if (!given.matches("[1-9]\\d?")) {
      throw new BrokerException("replication.factor must be a whole number from 1 to 99");
    }
    return Optional.of(Short.parseShort(given));
  }

  /** The controller confirms a new topic before every broker has heard of it. */
  private TopicDescription awaitVisible(String topic) {
    for (int attempt = 0; attempt < VISIBILITY_ATTEMPTS; attempt++) {
      Optional<TopicDescription> description = cluster.describe(topic);
      if (description.isPresent()) {
        return description.get();
      }
      LockSupport.parkNanos(VISIBILITY_PAUSE.toNanos());
    }
    throw new BrokerException("topic " + topic + " was created, but the brokers do not list it");
  }

  private void check(TopicKind kind, TopicSettings actual) {
    checkCleanup(kind, actual);
    if (kind.isRecord() || kind.isCompacted()) {
      checkElections(kind, actual);
    }
    if (kind.isCompressed()
        && actual.inherits(COMPRESSION_TYPE_CONFIG)
        && !refusedSettings.contains(COMPRESSION_TYPE_CONFIG)
        && !(request.ownBroker()
            && actual.change(cluster.admin(), Map.of(COMPRESSION_TYPE_CONFIG, "zstd")))) {
      LOG.info(
          "Topic {} takes far less room if you set its compression.type to zstd", actual.topic());
    }
    if (kind.isRecord()) {
      retention = retention.orShorter(checkRetention(actual));
    } else if (kind.isChangelog() && actual.tombstoneLife().compareTo(tombstoneLife) < 0) {
      tombstoneLife = actual.tombstoneLife();
    }
  }

  private static void checkCleanup(TopicKind kind, TopicSettings actual) {
    String policy = actual.value(CLEANUP_POLICY_CONFIG);
    boolean expires = actual.retention().period() != null || actual.isLimitedInSize();
    if (!kind.isCompacted() && policy.contains("compact")) {
      throw new BrokerException(
          "topic %s is compacted, so Kafka would keep only the last record of each fleet; set its cleanup.policy to delete"
              .formatted(actual.topic()));
    } else if (kind.isCompacted()
        && policy.contains("delete")
        && (expires || !policy.contains("compact"))) {
      throw new BrokerException(
          ("topic %s has cleanup.policy=%s, but it holds state, which must be compacted and never"
                  + " expire; set its cleanup.policy to compact. If Kafka has already deleted records of"
                  + " it, %s")
              .formatted(actual.topic(), policy, Continuity.START_AFRESH));
    }
  }

  /** A topic that only inherits unclean elections is put right, where the cluster allows that. */
  private void checkElections(TopicKind kind, TopicSettings actual) {
    String name = UNCLEAN_LEADER_ELECTION_ENABLE_CONFIG;
    if (!actual.value(name).equals("true")) {
      return;
    } else if (actual.inherits(name) && actual.change(cluster.admin(), Map.of(name, "false"))) {
      LOG.info("Turned unclean leader election off for topic {}", actual.topic());
      return;
    }
    String danger =
        "topic %s allows unclean leader election, which can drop committed records; set its %s to false"
            .formatted(actual.topic(), name);
    if (kind.isRecord()) {
      throw new BrokerException(danger);
    }
    LOG.warn("The {}", danger);
  }

  /** Returns the retention that the topic now has. */
  private Retention checkRetention(TopicSettings actual) {
    Retention wanted = request.retention();
    if (wanted != null
        && request.ownBroker()
        && actual.change(cluster.admin(), wanted.settings())) {
      return wanted;
    }
    if (actual.isLimitedInSize()) {
      LOG.warn(
          "Topic {} deletes records by size (retention.bytes), which can cut a fleet off from its latest checkpoint",
          actual.topic());
    }
    if (wanted != null && !wanted.equals(actual.retention())) {
      LOG.warn(
          "Topic {} keeps records {}, and not {} as --retention says; on a cluster of yours, change its retention.ms yourself",
          actual.topic(),
          actual.retention(),
          wanted);
    } else if (wanted == null && !request.ownBroker() && actual.retention().period() != null) {
      LOG.warn(
          "Topic {} keeps records only {}; export what you want to audit later",
          actual.topic(),
          actual.retention());
    }
    return actual.retention();
  }

  private static String cleanupPolicy(TopicKind kind) {
    return kind.isCompacted() ? "compact" : "delete";
  }

  private static short replicas(TopicDescription topic) {
    return (short) topic.partitions().get(0).replicas().size();
  }
}
