package dev.minmove.format.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.minmove.fleet.state.StateRecord;
import dev.minmove.format.InputException;
import dev.minmove.format.json.Json;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.message.BinaryMessageDecoder;
import org.junit.jupiter.api.Test;

class CheckpointCodecTest {
  private static final Instant TIME = Instant.parse("2026-03-01T00:00:00.123Z");

  private final List<StateRecord> records = List.of(new StateRecord.UnknownJob(0, "jöb", true));
  private final CheckpointPart part =
      new Checkpoint(
              new CheckpointHeader(
                  "flëet",
                  3,
                  1L << 40,
                  TIME,
                  "2",
                  true,
                  new JournalStretch(5, TIME, 7, TIME, 1, 2)),
              PackedState.of(records))
          .split()
          .get(0);

  @Test
  void theCommittedSchemaIsTheLatestVersion() throws IOException {
    Schema committed = new Schema.Parser().parse(new File("avro-schemas/Checkpoint.avsc"));

    assertThat(CheckpointCodec.schema()).isEqualTo(committed);
  }

  @Test
  void aPartComesBackFromAvroAndFromJson() {
    for (CheckpointPart back :
        List.of(
            CheckpointCodec.decode(CheckpointCodec.encode(part)),
            CheckpointCodec.read(
                Json.parse(Json.bytes(out -> CheckpointCodec.write(out, part)))))) {
      assertThat(back.header()).isEqualTo(part.header());
      assertThat(Checkpoint.join(List.of(back)).state().records()).isEqualTo(records);
    }
  }

  @Test
  void avrosOwnDecoderReadsIt() throws IOException {
    GenericRecord read =
        new BinaryMessageDecoder<GenericRecord>(GenericData.get(), CheckpointCodec.schema())
            .decode(CheckpointCodec.encode(part));

    assertThat(read.get("journalOffset")).isEqualTo(1L << 40);
    assertThat(read.get("state")).isEqualTo(ByteBuffer.wrap(part.state()));
  }

  @Test
  void aValueThatIsCutOffOrAStateThatIsDamagedIsRefused() {
    byte[] value = CheckpointCodec.encode(part);
    for (int length = 0; length < value.length; length++) {
      byte[] start = Arrays.copyOf(value, length);
      assertThatThrownBy(() -> CheckpointCodec.decode(start)).isInstanceOf(InputException.class);
    }
    // Gzip's own header, of ten bytes, has no checksum and says nothing about the state.
    for (int at = 10; at < part.state().length; at++) {
      byte[] damaged = part.state().clone();
      damaged[at] ^= 0x5B;
      assertThatThrownBy(() -> new PackedState(damaged).records())
          .isInstanceOf(InputException.class);
    }
  }
}
