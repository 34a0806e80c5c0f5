package dev.minmove.faults;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.audit.Audit;
import dev.minmove.audit.AuditResult;
import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.fleet.output.Notice;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.fleet.output.Plan;
import dev.minmove.format.InputException;
import dev.minmove.format.wire.EventCodec;
import dev.minmove.kafka.client.Cluster;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.client.Topics;
import dev.minmove.kafka.history.BrokerHistory;
import dev.minmove.kafka.stream.DecidedOffsets;
import dev.minmove.kafka.stream.Rejection;
import dev.minmove.testing.Committed;
import dev.minmove.testing.DaemonProcess;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/** Balances the topics against one another, without the state machine and without the audit. */
final class SentEvents {
  private SentEvents() {}

  /** Call it once the daemon has dealt with all of its input. */
  static void assertBalancedAndAudited(KafkaSettings kafka) {
    assertEveryEventTakenOnce(kafka);
    assertEveryPlanPublishedOnce(kafka);
    AuditResult audit = Audit.of(BrokerHistory.open(kafka));
    assertThat(audit.agrees()).as("%s", audit).isTrue();
    assertThat(audit.plans()).as("%s", audit).isEqualTo(Committed.plans(kafka).size());
  }

  /** Each input record is in the journal or among the rejected, as often as it was written. */
  static void assertEveryEventTakenOnce(KafkaSettings kafka) {
    Map<Event, Long> surplus = new HashMap<>();
    List<byte[]> invalid = new ArrayList<>();
    EventCodec codec = new EventCodec(null);
    for (ConsumerRecord<byte[], byte[]> record :
        Committed.records(kafka, kafka.topics().events())) {
      try {
        surplus.merge(codec.decode(record.value()), -1L, Long::sum);
      } catch (InputException e) {
        invalid.add(record.value());
      }
    }
    assertThat(surplus).as("valid input").isNotEmpty();
    journaled(kafka).forEach(event -> surplus.merge(event, 1L, Long::sum));
    surplus.values().removeIf(count -> count == 0);
    assertThat(surplus).as("events that were lost (-) or doubled (+)").isEmpty();
    assertThat(Committed.records(kafka, kafka.topics().rejected()))
        .filteredOn(record -> header(record, Rejection.TOPIC).equals(kafka.topics().events()))
        .extracting(ConsumerRecord::value)
        .containsExactlyInAnyOrderElementsOf(invalid);
  }

  static void assertEveryPlanPublishedOnce(KafkaSettings kafka) {
    List<Plan> plans = Committed.plans(kafka);
    assertThat(plans).extracting(Plan::id).doesNotHaveDuplicates();
    assertThat(plans)
        .extracting(plan -> plan.fleet() + "@" + plan.journalOffset())
        .doesNotHaveDuplicates();
    plans.stream()
        .collect(groupingBy(Plan::fleet))
        .values()
        .forEach(ofFleet -> assertThat(ofFleet.stream().map(Plan::journalOffset)).isSorted());
    Map<Notice, Long> notices =
        Committed.notices(kafka).stream().collect(groupingBy(notice -> notice, counting()));
    // Two searches for one entry may well be cut alike.
    notices
        .entrySet()
        .removeIf(n -> n.getValue() == 1 || n.getKey().type() == NoticeType.SEARCH_CUT);
    assertThat(notices).as("notices that were doubled").isEmpty();
  }

  static void assertNoOpenTransaction(KafkaSettings kafka) {
    try (Cluster cluster = Cluster.connect(kafka, Duration.ZERO)) {
      assertThat(Cluster.await(cluster.admin().listTransactions().all()))
          .filteredOn(it -> it.transactionalId().startsWith(kafka.topics().applicationId()))
          .isNotEmpty()
          .noneMatch(it -> it.state() == TransactionState.ONGOING);
    }
  }

  /** The producers' events in the journal, in order within each fleet. */
  static List<Event> journaled(KafkaSettings kafka) {
    return Committed.journal(kafka).stream()
        .filter(entry -> entry.origin() == JournalEntry.Origin.PRODUCER)
        .map(JournalEntry::event)
        .toList();
  }

  static List<String> rejections(KafkaSettings kafka) {
    return Committed.records(kafka, kafka.topics().rejected()).stream()
        .map(record -> header(record, Rejection.REASON))
        .toList();
  }

  private static String header(ConsumerRecord<byte[], byte[]> record, String name) {
    return new String(record.headers().lastHeader(name).value(), StandardCharsets.UTF_8);
  }

  /** Waits until the daemon has journaled and decided everything that was sent before now. */
  static void awaitCaughtUp(KafkaSettings kafka, DaemonProcess daemon) {
    Topics topics = kafka.topics();
    try (Cluster cluster = Cluster.connect(kafka, Duration.ZERO)) {
      Map<TopicPartition, Long> input = lastOffsets(kafka, topics.events());
      daemon
          .process()
          .awaitThat(
              "reading its input",
              () -> {
                Map<TopicPartition, Long> read = DecidedOffsets.committed(cluster.admin(), topics);
                return input.entrySet().stream()
                    .allMatch(last -> read.getOrDefault(last.getKey(), 0L) > last.getValue());
              });
    }
    Map<TopicPartition, Long> journal = lastOffsets(kafka, topics.journal());
    daemon
        .process()
        .awaitThat(
            "deciding its journal",
            () -> {
              Map<Integer, Long> decided = DecidedOffsets.read(kafka);
              return journal.entrySet().stream()
                  .allMatch(
                      last ->
                          decided.getOrDefault(last.getKey().partition(), 0L) > last.getValue());
            });
  }

  private static Map<TopicPartition, Long> lastOffsets(KafkaSettings kafka, String topic) {
    Map<TopicPartition, Long> last = new HashMap<>();
    Committed.records(kafka, topic)
        .forEach(
            record -> last.put(new TopicPartition(topic, record.partition()), record.offset()));
    return last;
  }

  static List<Plan> plansOf(KafkaSettings kafka, String fleet) {
    return Committed.plans(kafka).stream().filter(plan -> plan.fleet().equals(fleet)).toList();
  }

  static List<Notice> noticesOf(KafkaSettings kafka, String fleet, NoticeType type) {
    return Committed.notices(kafka).stream()
        .filter(notice -> notice.fleet().equals(fleet) && notice.type() == type)
        .toList();
  }
}
