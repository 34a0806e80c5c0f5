package dev.minmove.faults;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.fleet.output.Notice;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.fleet.output.Plan;
import dev.minmove.format.InputException;
import dev.minmove.format.wire.EventCodec;
import dev.minmove.kafka.client.Cluster;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.testing.Commands;
import dev.minmove.testing.Committed;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Balances the topics against one another, without the state machine and without the audit. */
final class Ledger {
  private Ledger() {}

  /** Call it once the daemon has dealt with all of its input. */
  static void assertBalancedAndAudited(KafkaSettings kafka) {
    assertEveryEventTakenOnce(kafka);
    assertEveryPlanPublishedOnce(kafka);
    Commands.Result audit = Commands.run(kafka, "audit");
    assertThat(audit.status()).as("audit: %s%s", audit.out(), audit.err()).isZero();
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

  static List<Plan> plansOf(KafkaSettings kafka, String fleet) {
    return Committed.plans(kafka).stream().filter(plan -> plan.fleet().equals(fleet)).toList();
  }

  static List<Notice> noticesOf(KafkaSettings kafka, String fleet, NoticeType type) {
    return Committed.notices(kafka).stream()
        .filter(notice -> notice.fleet().equals(fleet) && notice.type() == type)
        .toList();
  }
}
