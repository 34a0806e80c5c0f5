package dev.minmove.kafka.daemon;

import static dev.minmove.kafka.client.Cluster.await;

import dev.minmove.kafka.client.Failures;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.client.Topics;
import dev.minmove.kafka.stream.DecidedOffsets;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.utils.Utils;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Looks at the cluster twice a second, from a thread of its own: whether it answers, how far the
 * group is behind, and whether the journal is still the same.
 */
public final class ClusterWatch {
  private static final Logger LOG = LoggerFactory.getLogger(ClusterWatch.class);
  private static final Duration INTERVAL = Duration.ofMillis(500);
  private static final int ANSWER_MILLIS = 5_000;

  private final KafkaSettings settings;
  private final JournalShape journal;
  private final Consumer<RuntimeException> fatal;
  private final Admin admin;
  private final InputWatermark watermark;
  private final AbandonedTransactions abandoned;
  private final Thread thread = new Thread(this::watch, "minmove-cluster-watch");

  private volatile boolean reachable = true;
  private volatile long eventsLag;
  private volatile long journalLag;

  ClusterWatch(KafkaSettings settings, JournalShape journal, Consumer<RuntimeException> fatal) {
    this.settings = settings;
    this.journal = journal;
    this.fatal = fatal;
    Map<String, Object> config = settings.adminConfig();
    config.put("request.timeout.ms", ANSWER_MILLIS);
    config.put("default.api.timeout.ms", ANSWER_MILLIS);
    this.admin = Admin.create(config);
    this.watermark = new InputWatermark(settings);
    this.abandoned = new AbandonedTransactions(admin, settings.topics().applicationId());
  }

  /** Returns how many offsets of the input the instances together have yet to journal. */
  public long eventsLag() {
    return eventsLag;
  }

  /** Returns how many offsets of the journal the instances together have yet to read. */
  public long journalLag() {
    return journalLag;
  }

  boolean reachable() {
    return reachable;
  }

  Instant inputDrained() {
    return watermark.drained();
  }

  int journalPartitions() {
    return journal.partitions();
  }

  void start() {
    thread.setDaemon(true);
    thread.start();
  }

  void stop() throws InterruptedException {
    thread.interrupt();
    thread.join();
    Utils.closeQuietly(watermark, "input watermark");
    admin.close(Duration.ZERO);
  }

  private void watch() {
    try {
      for (long round = 0; !Thread.currentThread().isInterrupted(); round++) {
        look();
        if (reachable && round % 2 == 0) {
          abandoned.abort();
        }
        Thread.sleep(INTERVAL.toMillis());
      }
    } catch (InterruptedException | InterruptException stopped) {
      Thread.currentThread().interrupt();
    } catch (RuntimeException e) {
      fatal.accept(e);
    }
  }

  private void look() {
    try {
      measure();
      if (!reachable) {
        LOG.info("Kafka at {} answers again", settings.bootstrapServers());
      }
      reachable = true;
    } catch (InterruptException stopped) {
      throw stopped;
    } catch (KafkaException e) {
      if (reachable) {
        LOG.warn("Not ready: {}", Failures.explain(settings, "reach Kafka", e).getMessage());
      }
      reachable = false;
    }
  }

  private void measure() {
    Topics topics = settings.topics();
    Instant time = Instant.ofEpochMilli(System.currentTimeMillis());
    Map<String, TopicDescription> described =
        await(admin.describeTopics(List.of(topics.events(), topics.journal())).allTopicNames());
    TopicDescription journalNow = Objects.requireNonNull(described.get(topics.journal()));
    journal.requireSame(JournalShape.of(journalNow), topics);

    Map<TopicPartition, Long> eventEnds =
        ends(Objects.requireNonNull(described.get(topics.events())));
    Map<TopicPartition, Long> journalEnds = ends(journalNow);
    Map<TopicPartition, Long> committed = DecidedOffsets.committed(admin, topics);
    eventsLag = watermark.update(time, eventEnds, committed);
    // A journal partition ends in a transaction marker, which is no entry.
    journalLag =
        journalEnds.entrySet().stream()
            .mapToLong(end -> end.getValue() - 1 - committed.getOrDefault(end.getKey(), 0L))
            .filter(lag -> lag > 0)
            .sum();
  }

  /** The true ends: events behind a producer's open transaction are waiting too. */
  private Map<TopicPartition, Long> ends(TopicDescription topic) {
    Map<TopicPartition, OffsetSpec> latest = new HashMap<>();
    topic
        .partitions()
        .forEach(
            info ->
                latest.put(
                    new TopicPartition(topic.name(), info.partition()), OffsetSpec.latest()));
    Map<TopicPartition, Long> ends = new HashMap<>();
    await(admin.listOffsets(latest).all())
        .forEach((partition, end) -> ends.put(partition, end.offset()));
    return ends;
  }
}
