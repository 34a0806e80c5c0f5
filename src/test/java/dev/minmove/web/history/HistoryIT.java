package dev.minmove.web.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.minmove.fleet.event.EventType;
import dev.minmove.fleet.output.Cause;
import dev.minmove.fleet.output.Plan;
import dev.minmove.format.json.Json;
import dev.minmove.format.wire.Encoding;
import dev.minmove.format.wire.OutputEncoder;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.daemon.DaemonSettings;
import dev.minmove.solver.Move;
import dev.minmove.solver.Repair;
import dev.minmove.solver.Status;
import dev.minmove.testing.RawProducer;
import dev.minmove.testing.TestBroker;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class HistoryIT {
  private final List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
  private KafkaSettings kafka;
  private TopicHistory history;

  @AfterEach
  void close() {
    history.close();
  }

  @Test
  void pagesGiveEveryPlanOnceAndWholeAmongOtherFleetsRecords() {
    open(1);
    for (int number = 0; number < 12; number++) {
      addPlan("ours", number, number % 5 == 1 ? 2_500 : 1);
      addPlan("theirs", number, 1);
      addRecord("ours", "not a plan".getBytes(UTF_8));
    }
    assertThat(records.size()).as("some plans are split").isGreaterThan(3 * 12);
    RawProducer.send(kafka, records);

    for (int limit : new int[] {1, 5}) {
      List<JsonNode> plans = readAll(limit, request -> history.plans("ours", request, true));

      assertThat(plans)
          .extracting(plan -> plan.get("journalOffset").asInt())
          .containsExactly(11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0);
      assertThat(plans.get(0).get("moveCount").asInt()).isEqualTo(2_500);
    }
  }

  @Test
  void aPageReadsOnlySoFarAndItsCursorGoesOn() {
    open(1);
    addPlan("quiet", 7, 1);
    for (int i = 0; i < Pager.LONGEST_WINDOW + 10; i++) {
      addRecord("busy", new byte[1]);
    }
    RawProducer.send(kafka, records);

    Page first = history.plans("quiet", request(20, null, null), false);
    Page second = history.plans("quiet", request(20, first.next(), null), false);

    assertThat(first.items()).isEmpty();
    assertThat(items(second))
        .extracting(plan -> plan.get("id").asText())
        .containsExactly("quiet-7");
    assertThat(second.next()).isNull();
  }

  @Test
  void rejectedEventsOfAllPartitionsComeNewestFirstAndAfterGivesOnlyTheNew() {
    open(3);
    long now = System.currentTimeMillis();
    for (int i = 0; i < 9; i++) {
      byte[] value = Integer.toString(i).getBytes(UTF_8);
      records.add(new ProducerRecord<>(kafka.topics().rejected(), i * i % 3, now + i, null, value));
    }
    RawProducer.send(kafka, records);

    assertThat(readAll(2, request -> history.rejected(null, request)))
        .extracting(event -> event.get("excerpt").asInt())
        .containsExactly(8, 7, 6, 5, 4, 3, 2, 1, 0);

    String latest = history.rejected(null, request(2, null, null)).latest();
    RawProducer.send(kafka, kafka.topics().rejected(), "key", "new");
    Page newer = history.rejected(null, request(5, null, latest));

    assertThat(items(newer))
        .extracting(event -> event.get("excerpt").asText())
        .containsExactly("new");
    assertThat(newer.next()).isNull();
  }

  private void open(int partitions) {
    kafka = TestBroker.newTopics(partitions);
    history = new TopicHistory(DaemonSettings.of(kafka, Path.of("unused")));
  }

  private void addPlan(String fleet, int number, int size) {
    List<Move> moves =
        IntStream.range(0, size)
            .mapToObj(job -> new Move("j".repeat(500) + job, "a", "b", 1, null))
            .toList();
    Plan plan =
        new Plan(
            fleet + "-" + number,
            fleet,
            Instant.EPOCH,
            Instant.EPOCH,
            null,
            new Cause("a test", EventType.TICK, null, List.of()),
            number,
            "1",
            new Repair(Status.OPTIMAL, size, size, 1, moves, List.of()),
            null);
    new OutputEncoder(Encoding.AVRO, null)
        .encode(kafka.topics().plans(), plan)
        .forEach(part -> addRecord(fleet, part));
  }

  private void addRecord(String fleet, byte[] value) {
    records.add(new ProducerRecord<>(kafka.topics().plans(), fleet.getBytes(UTF_8), value));
  }

  private static PageRequest request(int limit, String before, String after) {
    return new PageRequest(limit, Cursor.parse("before", before), Cursor.parse("after", after));
  }

  private static List<JsonNode> readAll(int limit, Function<PageRequest, Page> read) {
    List<JsonNode> all = new ArrayList<>();
    String before = null;
    do {
      Page page = read.apply(request(limit, before, null));
      assertThat(page.items()).hasSizeLessThanOrEqualTo(limit);
      all.addAll(items(page));
      before = page.next();
    } while (before != null);
    return all;
  }

  private static List<JsonNode> items(Page page) {
    return page.items().stream()
        .map(item -> Json.parse(item.rawValue().toString().getBytes(UTF_8)))
        .toList();
  }
}
