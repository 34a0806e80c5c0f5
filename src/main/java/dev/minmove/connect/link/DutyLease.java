package dev.minmove.connect.link;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.minmove.kafka.client.Failures;
import dev.minmove.kafka.client.KafkaSettings;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.CooperativeStickyAssignor;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a duty with one instance. All that could do it join a consumer group on the connections
 * topic, and the one that gets its first partition does. An instance that has lost its place
 * without knowing can do no harm, as the next one's transactions shut out its writes.
 */
public final class DutyLease implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(DutyLease.class);
  private static final Duration POLL = Duration.ofMillis(100);
  private static final Duration PAUSE_AFTER_FAILURE = Duration.ofSeconds(5);
  private static final int SESSION_MILLIS = 10_000;

  private final KafkaSettings kafka;
  private final String description;
  private final String group;
  private final Duty duty;
  private final TopicPartition token;
  private final KafkaConsumer<byte[], byte[]> member;
  private final Thread thread;
  private volatile boolean closing;
  private @Nullable DutyTurn turn;

  /**
   * Joins the group.
   *
   * @param description names the duty in the log. The group's name is made from it, so instances of
   *     all versions must word it alike.
   * @throws dev.minmove.kafka.client.BrokerException if Kafka does not let it in
   */
  public DutyLease(KafkaSettings kafka, String description, Duty duty) {
    this.kafka = kafka;
    this.description = description;
    this.duty = duty;
    // A fleet's id may hold any character, and be longer than a group's name should.
    group =
        kafka.topics().applicationId()
            + "-connect-"
            + UUID.nameUUIDFromBytes(description.getBytes(UTF_8));
    token = new TopicPartition(kafka.topics().connections(), 0);
    member = newMember();
    try {
      member.committed(Set.of(token));
    } catch (KafkaException e) {
      member.close(CloseOptions.timeout(Duration.ZERO));
      throw Failures.explain(kafka, "join group " + group, e);
    }
    thread = new Thread(this::attend, "connect-lease");
    thread.start();
  }

  /** Starts to close, so that many can do so at once. */
  public void requestClose() {
    closing = true;
    LockSupport.unpark(thread);
  }

  /** Ends its turn, and leaves the duty to another instance at once. */
  @Override
  public void close() {
    requestClose();
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private KafkaConsumer<byte[], byte[]> newMember() {
    Map<String, Object> config = kafka.consumerConfig();
    config.remove("group.instance.id");
    config.put("group.id", group);
    config.put("group.protocol", "classic");
    // An instance that joins takes nothing from the one at work.
    config.put("partition.assignment.strategy", CooperativeStickyAssignor.class.getName());
    // What it reads is of no use, but a group that commits shows no lag to whoever watches.
    config.put("enable.auto.commit", true);
    config.put("auto.offset.reset", "latest");
    config.put("allow.auto.create.topics", false);
    config.putIfAbsent("session.timeout.ms", SESSION_MILLIS);
    config.putIfAbsent("heartbeat.interval.ms", SESSION_MILLIS / 10);
    config.putIfAbsent("enable.metrics.push", false);
    return new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  private void attend() {
    try {
      member.subscribe(List.of(token.topic()), new Handover());
      while (!closing) {
        try {
          member.poll(POLL);
          keepTurnGoing();
        } catch (KafkaException e) {
          endTurn();
          pauseAfter(e);
        }
      }
    } finally {
      endTurn();
      member.close(CloseOptions.timeout(Duration.ofSeconds(2)));
    }
  }

  private void keepTurnGoing() {
    if (turn == null && member.assignment().contains(token)) {
      LOG.info("This instance now runs {}", description);
      turn = new DutyTurn(kafka, group, duty);
    } else if (turn != null && turn.hasEnded()) {
      Throwable failure = turn.failure();
      endTurn();
      // By the end of the pause, the member has heard whether it is still in the group.
      pauseAfter(failure == null ? new IllegalStateException("it ended by itself") : failure);
    }
  }

  private void pauseAfter(Throwable failure) {
    String reason =
        failure instanceof KafkaException
            ? Failures.explain(kafka, "use group " + group, failure).getMessage()
            : String.valueOf(failure.getMessage() == null ? failure : failure.getMessage());
    LOG.warn("Starting {} again: {}", description, reason);
    LOG.debug("The cause", failure);
    if (!closing) {
      LockSupport.parkNanos(PAUSE_AFTER_FAILURE.toNanos());
    }
  }

  private void endTurn() {
    if (turn != null) {
      turn.end();
      turn = null;
    }
  }

  private final class Handover implements ConsumerRebalanceListener {
    @Override
    public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
      if (partitions.contains(token)) {
        endTurn();
      }
    }

    @Override
    public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
      if (!member.assignment().contains(token)) {
        LOG.info("Standing by: another instance runs {}", description);
      }
    }
  }
}
