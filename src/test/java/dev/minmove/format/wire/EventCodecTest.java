package dev.minmove.format.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Change.LoadChanged;
import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.EventType;
import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.fleet.event.Limits;
import dev.minmove.format.InputException;
import dev.minmove.format.Samples;
import dev.minmove.format.avro.AvroTrees;
import dev.minmove.format.avro.EventWriter;
import dev.minmove.format.avro.Schemas;
import dev.minmove.format.json.EventJson;
import dev.minmove.format.json.Json;
import dev.minmove.solver.Resources;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.avro.io.DecoderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class EventCodecTest {
  private final EventCodec codec = new EventCodec(null);

  static List<Event> events() {
    return Samples.events();
  }

  private Event decode(String json) {
    return codec.decode(json.replace('\'', '"').getBytes(UTF_8));
  }

  @Test
  void theSamplesCoverEveryType() {
    assertThat(events().stream().map(event -> event.change().type()).distinct())
        .containsExactlyInAnyOrder(EventType.values());
  }

  @ParameterizedTest
  @MethodSource("events")
  void everyEncodingGivesTheEventBack(Event event) throws IOException {
    byte[] avro = EventCodec.encode(event).get(0);
    assertThat(codec.decode(avro)).isEqualTo(event);
    assertThat(codec.decode(Json.bytes(out -> EventJson.write(out, event)))).isEqualTo(event);

    GenericRecord generic = Foreign.read(Schemas.EVENT, avro);
    assertThat(inAnyOrder(codec.decode(Foreign.singleObject(generic))))
        .isEqualTo(inAnyOrder(event));
    assertThat(inAnyOrder(codec.decode(Foreign.avroJson(generic)))).isEqualTo(inAnyOrder(event));
  }

  /** Avro's generic maps lose the order of a scrape. */
  private static Object inAnyOrder(Event event) {
    return event.change() instanceof Change.LoadsChanged scrape
        ? Set.copyOf(scrape.loads())
        : event;
  }

  @ParameterizedTest
  @MethodSource("events")
  void theJournalGivesTheEntryBack(Event event) throws IOException {
    JournalCodec journal = new JournalCodec();
    JournalEntry entry = new JournalEntry(event, Samples.TIME, JournalEntry.Origin.DAEMON, true);
    byte[] bytes = journal.encode(entry).get(0);
    JsonNode tree =
        AvroTrees.read(
            Schemas.JOURNAL_ENTRY.versions().get(new EventWriter(event).version()),
            DecoderFactory.get().binaryDecoder(bytes, 10, bytes.length - 10, null));

    assertThat(journal.decode(bytes)).isEqualTo(entry);
    assertThat(EventJson.entry(tree)).isEqualTo(entry);
    assertThat(EventJson.entry(Json.tree(out -> EventJson.write(out, entry)))).isEqualTo(entry);
    assertThat(Foreign.read(Schemas.JOURNAL_ENTRY, bytes).get("arrival"))
        .isEqualTo(Samples.TIME.toEpochMilli());
  }

  @Test
  void readsAnEventAsPeopleTypeIt() {
    Event event =
        decode(
            "{'Fleet':'shop','type':'load_changed','time':'2026-01-05 10:30:00.25+01:00','id':17,"
                + "'more':'TRUE','job':'a','load':{'mem':'4Gi','cpu':'2500m'},'server':null,}");
    assertThat(event)
        .isEqualTo(
            new Event(
                "shop",
                Samples.TIME,
                "17",
                true,
                new LoadChanged("a", Samples.amounts("cpu", 2500, "mem", 4000L << 30))));
  }

  @Test
  void aBareNumberIsTheResourceNamedLoad() {
    assertThat(decode("{'fleet':'shop','type':'LoadsChanged','loads':{'map':3}}").change())
        .isEqualTo(new Change.LoadsChanged(List.of(new LoadChanged("map", Resources.of(3)))));
  }

  @Test
  void avroAmountsMayBeLongsDoublesOrStrings() throws IOException {
    GenericRecord record =
        Foreign.event(Schemas.EVENT.schema(), "LoadChanged")
            .set("job", "a")
            .set("load", Map.of("a", 2L, "b", 0.1, "c", "500m", "d", 0.0001))
            .build();
    assertThat(((LoadChanged) codec.decode(Foreign.singleObject(record)).change()).load())
        .hasToString("a 2, b 0.1, c 0.5, d 0.001");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      `` | value is empty
      hello | neither a JSON object
      [{'fleet':'f','type':'Tick'}] | expected an event
      {'fleet':'f','type':'Tick'} {} | send one event in each record
      {'fleet':'f','type':'Ti | ends in the middle
      {'type':'Tick'} | field fleet: is missing
      {'fleet':' ','type':'Tick'} | field fleet: is empty
      {'fleet':'\\ud800','type':'Tick'} | half of a surrogate pair
      {'fleet':'f'} | field type: is missing
      {'fleet':'f','type':'LoadChange'} | did you mean 'LoadChanged'?
      {'fleet':'f','fleet':'g','type':'Tick'} | field fleet: is given twice
      {'fleet':'f','type':'Tick','time':'01/02/2026'} | field time: '01/02/2026' is not a time
      {'fleet':'f','type':'Tick','job':'a'} | field job: is no part of Tick
      {'fleet':'f','type':'Tick','holdFor':'5m'} | policy fields need a PolicySet
      {'fleet':'f','type':'LoadChanged','job':'a'} | field load: is missing
      {'fleet':'f','type':'LoadChanged','job':'a','load':{}} | field load: is missing or empty
      {'fleet':'f','type':'LoadChanged','job':'a','laod':1} | did you mean 'load'?
      {'fleet':'f','type':'LoadChanged','job':'a','load':{'cpu':-1}} | field load.cpu: '-1' is negative
      {'fleet':'f','type':'LoadChanged','job':'a','load':{'cpu':NaN}} | field load.cpu: 'NaN' is not a number
      {'fleet':'f','type':'LoadChanged','job':'a','load':{'cpu':null}} | field load.cpu: expected a number
      {'fleet':'f','type':'LoadChanged','job':'a','load':true} | 'true' is not a number
      {'fleet':'f','type':'LoadChanged','job':'a','load':1e99} | above the limit of 1Pi
      {'fleet':'f','type':'LoadChanged','job':'a','load':{'cpu':1,'cpu':2}} | 'cpu' is given twice
      {'fleet':'f','type':'LoadsChanged','loads':{'a':1,'a':2}} | job 'a' has two readings
      {'fleet':'f','type':'JobSet','job':'a','moveCost':0} | field moveCost: '0' is not a whole number
      {'fleet':'f','type':'PolicySet','holdFor':30} | field holdFor: '30' is not a duration
      {'fleet':'f','type':'PolicySet','timeLimit':'1h'} | timeLimit must be at most
      {'fleet':'f','type':'PolicySet','triggerAt':90} | must be a fraction
      """)
  void rejectsWithAReason(String json, String reason) {
    assertThatThrownBy(() -> decode(json))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(reason);
  }

  @Test
  void rejectsBadAvroWithAReason() throws IOException {
    byte[] good = EventCodec.encode(Samples.events().get(0)).get(0);
    byte[] otherSchema = good.clone();
    otherSchema[5]++;
    GenericRecordBuilder reading =
        Foreign.event(Schemas.EVENT.schema(), "LoadChanged").set("job", "a");

    assertRejected(null, "value is null");
    assertRejected(Arrays.copyOf(good, 20), "cut off");
    assertRejected(Arrays.copyOf(good, good.length + 1), "left over");
    assertRejected(otherSchema, "no version of Event.avsc");
    assertRejected(new byte[] {0, 0, 0, 0, 7, 1}, "schema id 7, but no schema registry URL");
    assertRejected(
        Foreign.singleObject(reading.set("load", Map.of("cpu", Double.NaN)).build()),
        "field load: 'NaN'");
    assertRejected(
        Foreign.singleObject(reading.set("load", Map.of("cpu", -1L)).build()), "is negative");
    assertRejected(
        Foreign.singleObject(Foreign.event(Schemas.EVENT.schema(), "Unknown").build()),
        "unknown type");
  }

  @Test
  void rejectsWhatIsPastALimit() {
    assertRejected(("{\"x-deep\":" + "[".repeat(100_000)).getBytes(UTF_8), "nesting depth");
    assertRejected(("{\"fleet\":\"" + "f".repeat(2 << 20) + "\"}").getBytes(UTF_8), "past a limit");
    assertRejected(
        ("{\"type\":\"Tick\",\"fleet\":\"" + "f".repeat(Limits.MAX_ID_LENGTH + 1) + "\"}")
            .getBytes(UTF_8),
        "the limit is " + Limits.MAX_ID_LENGTH);
  }

  private void assertRejected(byte[] value, String reason) {
    assertThatThrownBy(() -> codec.decode(value))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(reason);
  }

  @Test
  void aLargeScrapeBecomesABatchOfRecordsThatFit() {
    List<LoadChanged> loads =
        IntStream.range(0, 20_000)
            .mapToObj(i -> new LoadChanged((i < 4000 ? "x".repeat(400) : "j") + i, Samples.LOAD))
            .toList();
    Event scrape = new Event("shop", Samples.TIME, "e-1", false, new Change.LoadsChanged(loads));

    List<byte[]> records = EventCodec.encode(scrape);
    List<Event> pieces = records.stream().map(codec::decode).toList();

    assertThat(records).hasSizeGreaterThan(2).allMatch(record -> record.length <= 900_000);
    assertThat(
            pieces.stream()
                .flatMap(piece -> ((Change.LoadsChanged) piece.change()).loads().stream())
                .toList())
        .isEqualTo(loads);
    assertThat(pieces.stream().filter(piece -> !piece.more()))
        .containsExactly(pieces.get(pieces.size() - 1));
    assertThat(pieces).extracting(Event::id).doesNotHaveDuplicates().endsWith("e-1");
    assertThat(EventCodec.encode(scrape)).containsExactlyElementsOf(records);
  }

  @Property(tries = 3000, seed = "1")
  void damagedRecordsAreDecodedOrRejectedAndLeaveNoTrace(@ForAll long seed) {
    Random random = new Random(seed);
    Event event = events().get(random.nextInt(events().size()));
    byte[] good =
        random.nextBoolean()
            ? EventCodec.encode(event).get(0)
            : Json.bytes(out -> EventJson.write(out, event));

    Samples.assertReadOrRefused(
        () -> {
          Event damaged = codec.decode(Samples.damage(good, random));
          assertThat(EventCodec.encode(damaged)).map(codec::decode).containsExactly(damaged);
        });
    assertThat(codec.decode(good)).isEqualTo(event);
  }
}
