package dev.minmove.kafka.daemon;

import dev.minmove.kafka.client.BrokerException;
import dev.minmove.kafka.client.Cluster;
import dev.minmove.kafka.client.Failures;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.client.Topics;
import dev.minmove.kafka.daemon.watch.Coordinators;
import dev.minmove.kafka.daemon.watch.DiskSpace;
import dev.minmove.kafka.daemon.watch.Holdup;
import dev.minmove.kafka.daemon.watch.OpenTransactions;
import dev.minmove.kafka.topic.Continuity;
import dev.minmove.kafka.topic.TopicSetup;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Looks at the cluster twice a second, from a thread of its own: whether it answers, how far the
 * group is behind, what holds it up, and whether the journal is still the same.
 */
public final class ClusterWatch {
  private static final Logger LOG = LoggerFactory.getLogger(ClusterWatch.class);
  private static final Duration INTERVAL = Duration.ofMillis(500);
  private static final String ANSWER_MILLIS = "5000";
  private static final Duration DIAGNOSIS_INTERVAL = Duration.ofSeconds(5);

  /** A stream that has not been running for this long may be waiting for a coordinator. */
  private static final Duration SLOW_START = Duration.ofSeconds(10);

  /** One broker may not have heard of a new topic yet. */
  private static final int LOOKS_UNTIL_DELETED = 10;

  private final KafkaSettings settings;
  private final TopicSetup.TopicLayout layout;
  private final Supervisor supervisor;
  private final StoreAge stores;
  private final DiskSpace disk;
  private final Cluster cluster;
  private final TopicWatermark input;
  private final TopicWatermark journal;
  private final AbandonedTransactions abandoned;
  private final OpenTransactions transactions;
  private final Coordinators coordinators;
  private final Thread thread = new Thread(this::watch, "minmove-cluster-watch");
  private final Map<String, Integer> missing = new HashMap<>();
  private Instant lastRunning = Instant.now();
  private Instant nextDiagnosis = lastRunning.plus(DIAGNOSIS_INTERVAL);
  private volatile @Nullable Holdup unreachable;
  private volatile List<Holdup> causes = List.of();
  private volatile List<String> stalled = List.of();
  private volatile Optional<String> registryOutage = Optional.empty();
  private volatile long eventsLag;
  private volatile long journalLag;

  ClusterWatch(
      KafkaSettings settings,
      TopicSetup.TopicLayout layout,
      Supervisor supervisor,
      StoreAge stores,
      DiskSpace disk) {
    this.disk = disk;
    this.settings = settings;
    this.layout = layout;
    this.supervisor = supervisor;
    this.stores = stores;
    this.cluster = impatient(settings);
    this.input = new TopicWatermark(settings);
    this.journal = new TopicWatermark(settings);
    String group = settings.topics().applicationId();
    this.abandoned = new AbandonedTransactions(cluster.admin(), group);
    this.transactions = new OpenTransactions(cluster, settings.topics());
    this.coordinators = new Coordinators(cluster.admin(), group);
  }

  /** Returns a connection that gives up on an answer within seconds. */
  static Cluster impatient(KafkaSettings settings) {
    return Cluster.unchecked(
        settings
            .with("admin.request.timeout.ms", ANSWER_MILLIS)
            .with("admin.default.api.timeout.ms", ANSWER_MILLIS));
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
    return unreachable == null;
  }

  Instant inputDrained() {
    return input.drained();
  }

  /** An event waits until its journal entry has been read. */
  Duration oldestWaitingEvent() {
    Instant now = Instant.now();
    return Collections.max(List.of(input.oldestWaiting(now), journal.oldestWaiting(now)));
  }

  void noteRegistry(Optional<String> outage) {
    registryOutage = outage;
  }

  /** The causes that are known, or else the mere fact. */
  List<Holdup> holdups() {
    List<Holdup> holdups = new ArrayList<>(causes);
    registryOutage.filter(reason -> eventsLag > 0).map(Holdup::fault).ifPresent(holdups::add);
    Holdup silence = unreachable;
    List<String> waiting = stalled;
    if (holdups.isEmpty() && silence != null) {
      holdups.add(silence);
    } else if (holdups.isEmpty() && !waiting.isEmpty() && supervisor.isRunning()) {
      holdups.add(
          Holdup.fault(
              "records wait in %s, and the instance that has them commits nothing; see its log, and whether it is short of processor time"
                  .formatted(String.join(", ", waiting))));
    }
    return holdups;
  }

  void start() {
    thread.setDaemon(true);
    thread.start();
  }

  void stop() throws InterruptedException {
    thread.interrupt();
    thread.join();
    Utils.closeQuietly(input, "input watermark");
    Utils.closeQuietly(journal, "journal watermark");
    cluster.close();
  }

  private void watch() {
    try {
      for (long round = 0; !Thread.currentThread().isInterrupted(); round++) {
        look();
        if (reachable() && round % 2 == 0) {
          abandoned.abort();
        }
        if (Instant.now().isAfter(nextDiagnosis)) {
          causes = diagnose();
          nextDiagnosis = Instant.now().plus(DIAGNOSIS_INTERVAL);
        }
        Thread.sleep(INTERVAL.toMillis());
      }
    } catch (InterruptedException | InterruptException stopped) {
      Thread.currentThread().interrupt();
    } catch (RuntimeException e) {
      supervisor.fail(e);
    }
  }

  private void look() {
    try {
      measure();
      unreachable = null;
      if (supervisor.isRunning()) {
        lastRunning = Instant.now();
        stores.noteInTouch();
      }
    } catch (InterruptException stopped) {
      throw stopped;
    } catch (KafkaException e) {
      unreachable =
          Holdup.fault(String.valueOf(Failures.explain(settings, "reach Kafka", e).getMessage()));
    }
  }

  private void measure() {
    Topics topics = settings.topics();
    Instant time = Instant.ofEpochMilli(System.currentTimeMillis());
    TopicDescription journalNow =
        describe(topics.journal(), () -> Continuity.journalDeleted(topics));
    TopicDescription eventsNow = describe(topics.events(), () -> Continuity.inputDeleted(topics));
    if (journalNow.partitions().size() != layout.journalPartitions()) {
      throw Continuity.repartitioned(
          topics, journalNow.partitions().size(), layout.journalPartitions());
    }
    Map<TopicPartition, Long> eventEnds = ends(eventsNow);
    Map<TopicPartition, Long> journalEnds = ends(journalNow);
    Map<TopicPartition, Long> committed = cluster.committedOffsets(topics.applicationId());
    eventsLag = input.update(time, eventEnds, committed);
    // A journal partition ends in a transaction marker, which is no entry.
    journalEnds.replaceAll((partition, end) -> Math.max(0, end - 1));
    journalLag = journal.update(time, journalEnds, committed);
    stalled = Stream.concat(input.stalled(time).stream(), journal.stalled(time).stream()).toList();
  }

  /** Kafka Streams would wait for a deleted topic for ever, or go on in its successor. */
  private TopicDescription describe(String topic, Supplier<BrokerException> deleted) {
    Optional<TopicDescription> found = cluster.describe(topic);
    if (found.isEmpty() && missing.merge(topic, 1, Integer::sum) < LOOKS_UNTIL_DELETED) {
      throw new UnknownTopicOrPartitionException("the brokers do not list " + topic);
    }
    missing.remove(topic);
    return found.filter(it -> it.topicId().equals(layout.ids().get(topic))).orElseThrow(deleted);
  }

  private List<Holdup> diagnose() {
    List<Holdup> found = new ArrayList<>();
    if (disk.isFull()) {
      found.add(Holdup.fault(disk.complaint()));
    }
    try {
      if (!stalled.isEmpty() || lastRunning.plus(SLOW_START).isBefore(Instant.now())) {
        found.addAll(coordinators.look());
      }
      found.addAll(transactions.look(cluster.partitions(layout.ids().keySet())));
    } catch (InterruptException stopped) {
      throw stopped;
    } catch (KafkaException e) {
      LOG.debug("Cannot tell what holds the stream up", e);
    }
    return found;
  }

  /** The true ends: events behind a producer's open transaction are waiting too. */
  private Map<TopicPartition, Long> ends(TopicDescription topic) {
    return cluster.ends(Cluster.partitionsOf(topic), IsolationLevel.READ_UNCOMMITTED);
  }
}
