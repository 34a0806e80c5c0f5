package dev.minmove.format.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Event;
import dev.minmove.format.InputException;
import dev.minmove.format.Samples;
import dev.minmove.format.avro.Schemas;
import dev.minmove.format.registry.MockRegistry;
import dev.minmove.format.registry.RegistryUnavailableException;
import dev.minmove.format.registry.SchemaRegistry;
import java.io.IOException;
import java.util.List;
import org.apache.avro.Schema;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConfluentFramingTest {
  private static final Event TICK = Samples.event(new Change.Tick());

  private MockRegistry mock;
  private SchemaRegistry registry;
  private byte[] tick;

  @BeforeEach
  void start() throws IOException {
    mock = new MockRegistry();
    registry = new SchemaRegistry(mock.url() + "/", null, null);
    mock.add("events-value", Schemas.EVENT.schema().toString());
    tick = Foreign.confluent(1, Foreign.event(Schemas.EVENT.schema(), "Tick").build());
  }

  @AfterEach
  void stop() {
    mock.close();
  }

  private Event decode(byte[] value) {
    return new EventCodec(registry).decode(value);
  }

  @Test
  void aSchemaIsFetchedOnce() {
    assertThat(registry.isReadyFor(tick)).isFalse();
    registry.prepareFor(tick);

    assertThat(registry.isReadyFor(tick)).isTrue();
    assertThat(List.of(decode(tick), decode(tick))).containsOnly(TICK);
    assertThat(mock.requests()).containsExactly("GET /schemas/ids/1");
  }

  @Test
  void aNewerSchemasFieldsAreSkippedAndItsTypesRejected() throws IOException {
    Schema newer =
        new Schema.Parser()
            .parse(
                Schemas.EVENT
                    .versions()
                    .get(0)
                    .toString()
                    .replace("\"ServerSet\",", "\"Eclipse\",\"ServerSet\",")
                    .replaceFirst(
                        "\"fields\":\\[",
                        "$0{\"name\":\"priority\",\"type\":\"int\",\"default\":3},{\"name\":\"status\",\"type\":\"int\",\"default\":3},"));
    mock.add("newer-value", newer.toString());

    assertThat(decode(Foreign.confluent(2, Foreign.event(newer, "Tick").build()))).isEqualTo(TICK);
    assertThatThrownBy(() -> decode(Foreign.confluent(2, Foreign.event(newer, "Eclipse").build())))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("unknown type 'Eclipse'");
  }

  @Test
  void anOlderSchemaWithAReferenceIsRead() throws IOException {
    String type = "{\"type\":\"enum\",\"name\":\"Kind\",\"symbols\":[\"Tick\"]}";
    String older =
        "{\"type\":\"record\",\"name\":\"E\",\"fields\":[{\"name\":\"fleet\",\"type\":\"string\"},{\"name\":\"type\",\"type\":\"Kind\"}]}";
    mock.add("kind", type);
    mock.add("older-value", older)
        .putArray("references")
        .addObject()
        .put("name", "Kind")
        .put("subject", "kind")
        .put("version", 1);

    Schema whole = new Schema.Parser().parse(older.replace("\"Kind\"", type));
    assertThat(decode(Foreign.confluent(3, Foreign.event(whole, "Tick").build()))).isEqualTo(TICK);
  }

  @ParameterizedTest
  @CsvSource({"2,only Avro is read", "3,is not valid Avro", "99,no schema with id 99"})
  void anIdWithoutAnAvroSchemaIsRejected(byte id, String reason) {
    mock.add("proto-value", "syntax = 'proto3';").put("schemaType", "PROTOBUF");
    mock.add("broken-value", "{");
    byte[] value = {0, 0, 0, 0, id, 0};
    registry.prepareFor(value);

    assertThatThrownBy(() -> decode(value))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(reason);
    assertThat(mock.requests()).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(ints = {200, 302, 401, 404, 429, 500, 503})
  void anOutageRejectsNothingAndIsNotRemembered(int status) {
    mock.failWith(status);
    assertThatThrownBy(() -> decode(tick))
        .isInstanceOf(RegistryUnavailableException.class)
        .hasMessageContaining("HTTP " + status);
    mock.failWith(0);
    assertThat(decode(tick)).isEqualTo(TICK);
  }

  @Test
  void aRegistryThatIsDownIsAnOutage() {
    mock.close();
    assertThatThrownBy(() -> decode(tick))
        .isInstanceOf(RegistryUnavailableException.class)
        .hasMessageContaining("cannot be reached");
  }

  @Test
  void credentialsAreSentAndNeverShown() {
    String url = mock.url().replace("//", "//me:s3cret@");
    mock.require("Basic bWU6czNjcmV0");
    assertThat(new SchemaRegistry(mock.url(), "me:s3cret", null).schema(1))
        .isEqualTo(Schemas.EVENT.schema());
    assertThat(new SchemaRegistry(url, null, null).schema(1)).isEqualTo(Schemas.EVENT.schema());
    mock.require("Bearer t0ken");
    assertThat(new SchemaRegistry(mock.url(), null, "t0ken\n").schema(1))
        .isEqualTo(Schemas.EVENT.schema());

    assertThatThrownBy(() -> new SchemaRegistry(url, null, null).schema(1))
        .hasMessage(
            "the schema registry at "
                + mock.url()
                + " answered HTTP 401 (error 401); check the credentials and their rights")
        .hasNoCause();
    assertThatThrownBy(() -> new SchemaRegistry(url + " x", null, null))
        .hasMessageNotContaining("s3cret")
        .hasNoCause();
    assertThatThrownBy(() -> new SchemaRegistry(mock.url(), null, "s3cret\nx"))
        .hasMessageNotContaining("s3cret");
  }

  @Test
  void outputSchemasAreRegisteredOnlyIfMissingAndTheRecordsReadBack() {
    mock.add("notices-value", Schemas.NOTICE.schema().toString());
    OutputEncoder encoder = new OutputEncoder(Encoding.CONFLUENT, registry);
    encoder.register("plans", "notices");
    byte[] plan = encoder.encode("plans", Samples.plan()).get(0);

    assertThat(mock.requests())
        .containsExactly(
            "POST /subjects/plans-value",
            "POST /subjects/plans-value/versions",
            "POST /subjects/notices-value");
    assertThat(plan).startsWith(0, 0, 0, 0, 3);
    assertThat(new OutputDecoder(registry).plan(plan)).contains(Samples.plan());
  }
}
