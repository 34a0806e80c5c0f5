package dev.minmove.format.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Change.LoadChanged;
import dev.minmove.fleet.event.Event;
import dev.minmove.format.InputException;
import dev.minmove.format.Samples;
import dev.minmove.format.avro.AvroTrees;
import dev.minmove.format.avro.Schemas;
import dev.minmove.format.json.EventJson;
import dev.minmove.format.json.Json;
import dev.minmove.format.json.SnapshotJson;
import dev.minmove.format.text.InputOptions;
import dev.minmove.format.text.Source;
import dev.minmove.solver.Job;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.apache.avro.Schema;
import org.apache.avro.file.CodecFactory;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.avro.io.EncoderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EventLogTest {
  private static final Problem START =
      new Problem(
          List.of(new Server("s", Resources.of("memGB", 8))),
          List.of(new Job("a", Resources.of("memGB", 1), "s")));

  private static final String CSV =
      """
      Readings of Monday
      Timestamp;Job;Mem GB
      2026-01-05 09:30:00.25;a;1,500
      1767605400250;b;2,5

      2026-01-05T10:35:00.25+01:00;a;3
      2026-01-05T10:35:00.25+01:00;b;
      """;

  private static List<Event> read(byte[] content, Problem start) {
    try (EventLog log = EventLog.open(Source.of("f", content, InputOptions.DEFAULT), null, start)) {
      List<Event> events = Stream.generate(log::next).takeWhile(Objects::nonNull).toList();
      assertThat(log.bytesRead()).isEqualTo(log.size());
      return events;
    }
  }

  private static List<Event> read(String text) {
    return read(text.getBytes(UTF_8), null);
  }

  private static String json(String before, String between, String after) {
    return Samples.events().stream()
        .map(event -> Json.text(out -> EventJson.write(out, event)))
        .collect(Collectors.joining(between, before, after));
  }

  private static byte[] container(CodecFactory codec) throws IOException {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    try (DataFileWriter<GenericRecord> writer =
        new DataFileWriter<>(new GenericDatumWriter<GenericRecord>())) {
      writer
          .setCodec(codec)
          .setSyncInterval(64)
          .create(Schemas.EVENT.schema(), file, "0123456789abcdef".getBytes(UTF_8));
      for (Event event : Samples.events()) {
        ByteArrayOutputStream record = new ByteArrayOutputStream();
        AvroTrees.write(
            Schemas.EVENT.schema(),
            Json.tree(out -> EventJson.write(out, event)),
            EncoderFactory.get().directBinaryEncoder(record, null));
        writer.appendEncoded(ByteBuffer.wrap(record.toByteArray()));
      }
    }
    return file.toByteArray();
  }

  private static List<byte[]> logs() throws IOException {
    return List.of(
        json("", "\n", "\n").getBytes(UTF_8),
        json("[", ",\n", "]").getBytes(UTF_8),
        json("\n# Monday\n", "\r\n\r\n" + (char) 0xFEFF, "").getBytes(StandardCharsets.UTF_16),
        container(CodecFactory.nullCodec()),
        container(CodecFactory.deflateCodec(6)));
  }

  @Test
  void everyFormatGivesTheSameEventsGzippedOrNot() throws IOException {
    for (byte[] log : logs()) {
      assertThat(read(log, null)).isEqualTo(Samples.events());
      assertThat(read(Samples.gzip(log), null)).isEqualTo(Samples.events());
    }
    assertThat(read("")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"snappy", "bzip2", "zstandard"})
  void aContainerMayUseOtherCodecs(String codec) throws IOException {
    assertThat(read(container(CodecFactory.fromString(codec)), null)).isEqualTo(Samples.events());
  }

  @Test
  void aCsvLogFollowsItsSnapshotInOneBatchWithTheFirstScrape() {
    List<Event> events = read(CSV.getBytes(UTF_8), START);

    assertThat(events).extracting(Event::more).containsExactly(true, true, false, false);
    assertThat(events)
        .extracting(Event::time)
        .containsExactly(Samples.TIME, Samples.TIME, Samples.TIME, Samples.TIME.plusSeconds(300));
    assertThat(events)
        .extracting(Event::change)
        .containsExactly(
            Change.ServerSet.of(START.servers().get(0)),
            Change.JobSet.of(START.jobs().get(0)),
            new Change.LoadsChanged(List.of(reading("a", 1500), reading("b", 2500))),
            new Change.LoadsChanged(List.of(reading("a", 3000))));
  }

  private static LoadChanged reading(String job, long thousandths) {
    return new LoadChanged(job, Resources.ofThousandths(Map.of("memGB", thousandths)));
  }

  @Test
  void aSnapshotIsReadAsOneBatch() {
    List<Event> expected = Snapshots.events(START, EventLog.DEFAULT_FLEET, null);

    assertThat(expected).extracting(Event::more).containsExactly(true, false);
    assertThat(read(Json.text(out -> SnapshotJson.write(out, START)))).isEqualTo(expected);
    assertThat(
            read(
                "servers: [{id: s, capacity: {memGB: 8}}]\njobs: [{id: a, server: s, load: {memGB: 1}}]"))
        .isEqualTo(expected);
    assertThat(read("id,cpu,state\ns,8,\nid,server,cpu\na,s,1\n")).hasSize(2);
  }

  @Test
  void aContainerOfAProducersOwnSchemaIsMatchedByFieldNames() throws IOException {
    Schema schema =
        new Schema.Parser()
            .parse(
                """
        {"type": "record", "name": "Reading", "fields": [
          {"name": "agent", "type": {"type": "array", "items": "bytes"}},
          {"name": "time", "type": {"type": "long", "logicalType": "timestamp-micros"}},
          {"name": "type", "type": "string"}, {"name": "job", "type": "string"},
          {"name": "load", "type": {"type": "map", "values": "float"}}]}
        """);
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    try (DataFileWriter<GenericRecord> writer =
        new DataFileWriter<>(new GenericDatumWriter<GenericRecord>())) {
      writer
          .create(schema, file)
          .append(
              new GenericRecordBuilder(schema)
                  .set("agent", List.of(ByteBuffer.allocate(2)))
                  .set("time", Samples.TIME.toEpochMilli() * 1000)
                  .set("type", "LoadChanged")
                  .set("job", "a")
                  .set("load", Map.of("memGB", 0.1f))
                  .build());
    }

    try (EventLog log =
        EventLog.open(Source.of("f", file.toByteArray(), InputOptions.DEFAULT), "shop", null)) {
      assertThat(log.next())
          .isEqualTo(new Event("shop", Samples.TIME, null, false, reading("a", 100)));
    }
  }

  @Test
  void aFileThatIsCutOffIsRefused() throws IOException {
    byte[] array = json("[", ",", "]").getBytes(UTF_8);
    for (byte[] whole :
        List.of(container(CodecFactory.deflateCodec(6)), Samples.gzip(array), array)) {
      for (int missing : new int[] {1, 9, 20}) {
        assertThatThrownBy(() -> read(Arrays.copyOf(whole, whole.length - missing), null))
            .isInstanceOf(InputException.class)
            .hasMessageContaining("cut off");
      }
    }
  }

  @Test
  void aLogIsNotTakenForASnapshot() throws IOException {
    for (byte[] log : logs()) {
      assertThatThrownBy(() -> Snapshots.read(Source.of("f", log, InputOptions.DEFAULT)))
          .hasMessageContaining("see minmove replay");
    }
  }

  @Test
  void onlyAnEmptyLogIsCalledEmpty() {
    List<String> warnings = new ArrayList<>();
    for (String text : List.of("", "[]")) {
      Source source =
          Source.of("f" + text, text.getBytes(UTF_8), new InputOptions(null, null, warnings::add));
      assertThat(source.head(head -> false)).isEqualTo(text);
      assertThat(EventLog.open(source, null, null).next()).isNull();
    }
    assertThat(warnings).containsExactly("f: is empty");
  }

  @Test
  void aFaultIsNamedWithItsLine() {
    String tick = "{\"fleet\":\"f\",\"type\":\"Tick\"}";
    assertThatThrownBy(() -> read("[" + tick + ",\n" + tick.replace("fleet", "flet") + "]"))
        .hasMessage("f, line 2, field flet: unknown field 'flet'; did you mean 'fleet'?");
    assertThatThrownBy(() -> read(tick + "\n\n{\"type\":\"Tick\"}"))
        .hasMessageStartingWith("f, line 3, field fleet: is missing");
    assertThatThrownBy(
            () -> read(tick + "\n" + tick.replace("\"f\"", "\"" + "f".repeat(9999) + "\"")))
        .hasMessageStartingWith("f, line 2: fleet has 9999");
    assertThatThrownBy(() -> read(CSV.replace(";b;2,5", ";a;2,5")))
        .hasMessageStartingWith("f, line 4, field Job: job 'a' has two readings");
    assertThatThrownBy(() -> read(CSV.replace("1767605400250", "05/01/2026")))
        .hasMessageStartingWith("f, line 4, field Timestamp: '05/01/2026'");
    assertThatThrownBy(() -> read(CSV.replace("Mem GB", "cpu").getBytes(UTF_8), START))
        .hasMessageContainingAll("f, line 2, field cpu", "no server lists");
  }

  @Test
  void anEventIsHandedOverBeforeMoreInputArrives() {
    InputStream stalls =
        new InputStream() {
          @Override
          public int read() {
            throw new AssertionError("waited for more input");
          }

          @Override
          public int read(byte[] into, int offset, int length) {
            return read();
          }
        };
    byte[] line = "{\"fleet\":\"shop\",\"type\":\"Tick\"}\n".getBytes(UTF_8);
    Source pipe =
        Source.of(
            "pipe",
            new SequenceInputStream(new ByteArrayInputStream(line), stalls),
            InputOptions.DEFAULT);
    assertThat(EventLog.open(pipe, null, null).next()).isEqualTo(Samples.event(new Change.Tick()));
  }

  @Provide
  Arbitrary<byte[]> goodLogs() throws IOException {
    List<byte[]> logs = new ArrayList<>(logs());
    logs.add(CSV.getBytes(UTF_8));
    logs.add(Samples.gzip(CSV.getBytes(UTF_8)));
    return Arbitraries.of(logs);
  }

  @Property(tries = 1500, seed = "1")
  void aDamagedLogIsReadOrRefused(@ForAll("goodLogs") byte[] good, @ForAll long seed) {
    Samples.assertReadOrRefused(() -> read(Samples.damage(good, new Random(seed)), START));
  }
}
