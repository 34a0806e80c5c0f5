package dev.minmove.format.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.EventType;
import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.fleet.event.ServerType;
import dev.minmove.fleet.output.Cause;
import dev.minmove.fleet.output.Notice;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.fleet.output.Plan;
import dev.minmove.fleet.output.ScaleOut;
import dev.minmove.format.Samples;
import dev.minmove.format.avro.EventWriter;
import dev.minmove.format.json.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.message.BinaryMessageDecoder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * A consumer that has Avro's own library and the first version of each schema, and nothing else.
 */
class ReleasedConsumerTest {
  private final OutputEncoder encoder = new OutputEncoder(Encoding.AVRO, null);
  private final OutputDecoder decoder = new OutputDecoder(null);

  private static GenericRecord read(String schema, byte[] value) throws IOException {
    Schema first =
        new Schema.Parser().parse(Path.of("avro-schemas/history", schema + ".1.json").toFile());
    return new BinaryMessageDecoder<GenericRecord>(GenericData.get(), first).decode(value);
  }

  private static Plan relaxing(List<String> groups, String summary) {
    return relaxing(groups, summary, EventType.GROUP_SET);
  }

  private static Plan relaxing(List<String> groups, String summary, EventType event) {
    Plan plan = Samples.plan();
    Cause cause = new Cause(summary, event, null, List.of());
    return new Plan(
        plan.id(),
        plan.fleet(),
        plan.time(),
        plan.expiresAt(),
        null,
        cause,
        1,
        "2",
        plan.repair().withRelaxed(groups),
        null);
  }

  @ParameterizedTest
  @EnumSource
  void readsEveryKindOfNotice(NoticeType type) throws IOException {
    Notice notice = Samples.notice(type, null);
    byte[] value = encoder.encode("notices", notice).get(0);
    GenericRecord seen = read("Notice", value);

    if (seen.getSchema().getField("type").schema().hasEnumSymbol(type.name())) {
      assertThat(seen.get("type") + " " + seen.get("message")).isEqualTo(type + " a message");
    } else {
      assertThat(seen.get("type") + " " + seen.get("message"))
          .isEqualTo("OTHER a message\n{\"type\":\"" + type + "\"}");
    }
    assertThat(decoder.notice(value)).contains(notice);
  }

  @Test
  void readsAPlanInWhichGroupsYield() throws IOException {
    Plan plan = relaxing(List.of("db", "a\n{\"b"), "web-1 is over");
    byte[] value = encoder.encode("plans", plan).get(0);
    GenericRecord seen = read("Plan", value);

    assertThat((List<?>) seen.get("moves")).hasSize(2);
    assertThat(((GenericRecord) seen.get("cause")).get("summary").toString())
        .startsWith("web-1 is over\n{")
        .contains("\"relaxed\":[\"db\",");
    assertThat(decoder.plan(value)).contains(plan);
  }

  @Test
  void readsAdviceAndProposalsWithLaterFields() throws IOException {
    ScaleOut advice =
        new ScaleOut(
            List.of(),
            List.of(new ScaleOut.Addition(ServerType.of("large", Samples.SERVER), 2)),
            true,
            3,
            "add 2",
            true);
    Notice notice =
        new Notice(
            "shop",
            Samples.TIME,
            1,
            "2",
            NoticeType.SCALE_OUT,
            "add 2",
            null,
            List.of(),
            List.of(),
            relaxing(List.of("db"), "over"),
            advice,
            null,
            null);
    byte[] value = encoder.encode("notices", notice).get(0);

    assertThat(read("Notice", value).get("type")).hasToString("SCALE_OUT");
    assertThat(decoder.notice(value)).contains(notice);
  }

  @ParameterizedTest
  @EnumSource(names = {"AVRO", "JSON"})
  void aCauseNamesOnlyAnEventThatTheFirstSchemaHas(Encoding encoding) throws IOException {
    Plan plan = relaxing(List.of(), "over");
    byte[] value = new OutputEncoder(encoding, null).encode("plans", plan).get(0);
    byte[] json =
        encoding == Encoding.JSON ? value : read("Plan", value).toString().getBytes(UTF_8);

    assertThat(Json.parse(json).at("/cause/event").asText()).isEqualTo("JobSet");
    assertThat(decoder.plan(value)).contains(plan);
  }

  @Test
  void anIdCannotPassForALaterField() {
    Plan plan = relaxing(List.of(), "over by x\n{\"moves\":[]}", EventType.TICK);
    assertThat(decoder.plan(encoder.encode("plans", plan).get(0))).contains(plan);
  }

  @Test
  void manyGroupsThatYieldGoOutInParts() throws IOException {
    Plan plan =
        relaxing(IntStream.range(0, 5_000).mapToObj(i -> "g".repeat(400) + i).toList(), "over");
    Optional<Plan> whole = Optional.empty();
    for (byte[] part : encoder.encode("plans", plan)) {
      assertThat(part.length).isLessThan(1_000_000);
      assertThat(read("Plan", part).get("parts")).isEqualTo(3);
      whole = decoder.plan(part);
    }
    assertThat(whole).contains(plan);
  }

  @Test
  void readsEventsAndTheJournalUntilSomethingNewerIsUsed() throws IOException {
    Event reading = Samples.event(new Change.LoadChanged("a", Samples.LOAD));
    JournalEntry entry =
        new JournalEntry(reading, Samples.TIME, JournalEntry.Origin.PRODUCER, false);

    assertThat(read("Event", EventCodec.encode(reading).get(0)).get("job")).hasToString("a");
    assertThat(read("JournalEntry", new JournalCodec().encode(entry).get(0)).get("arrival"))
        .isEqualTo(Samples.TIME.toEpochMilli());
    assertThat(new EventWriter(reading.withSource("pve")).version()).isEqualTo(1);
  }
}
