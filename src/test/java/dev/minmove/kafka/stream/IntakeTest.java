package dev.minmove.kafka.stream;

import static dev.minmove.kafka.stream.Events.event;
import static dev.minmove.kafka.stream.Events.load;
import static dev.minmove.kafka.stream.Rig.TOPICS;
import static dev.minmove.kafka.stream.Rig.header;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.fleet.event.JournalEntry;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.Test;

class IntakeTest extends OnRig {
  @Test
  void keysTheJournalByTheEventsFleetWhateverTheRecordsKey() {
    byte[] tick = event("shop", "Tick", "").getBytes(UTF_8);
    rig.pipe(TOPICS.events(), null, tick, rig.now);
    rig.pipe(TOPICS.events(), "other".getBytes(UTF_8), tick, rig.now);

    assertThat(rig.records(TOPICS.journal()))
        .extracting(record -> new String(record.key(), UTF_8))
        .containsExactly("shop", "shop");
    assertThat(rig.journal()).extracting(JournalEntry::arrival).containsOnly(rig.now);
  }

  @Test
  void rejectsBadRecordsWithTheirBytesAndPlaceAndGoesOn() {
    byte[][] bad = {
      {(byte) 0xff, 0, 1},
      {},
      null,
      load("f", "a", -1).getBytes(UTF_8),
      event("f", "LoadChanged", "'job':'a','load':'NaN'").getBytes(UTF_8),
      event("f", "PolicySet", "'timeLimit':'11s'").getBytes(UTF_8)
    };
    for (byte[] value : bad) {
      rig.pipe(TOPICS.events(), "key".getBytes(UTF_8), value, rig.now);
    }
    rig.send(event("f", "Tick", ""));

    List<TestRecord<byte[], byte[]>> rejected = rig.records(TOPICS.rejected());
    assertThat(rejected).hasSameSizeAs(bad);
    for (int offset = 0; offset < bad.length; offset++) {
      TestRecord<byte[], byte[]> record = rejected.get(offset);
      assertThat(record.key()).asString(UTF_8).isEqualTo("key");
      assertThat(record.value()).isEqualTo(bad[offset]);
      assertThat(header(record, Rejection.REASON)).isNotBlank();
      assertThat(header(record, Rejection.TOPIC)).isEqualTo(TOPICS.events());
      assertThat(header(record, Rejection.PARTITION)).isEqualTo("0");
      assertThat(header(record, Rejection.OFFSET)).isEqualTo(String.valueOf(offset));
    }
    assertThat(header(rejected.get(5), Rejection.REASON)).contains("timeLimit");
    assertThat(rig.journal()).hasSize(1);
  }

  @Test
  void cutsARejectedRecordThatWouldNotFitAndSaysSo() {
    byte[] huge = new byte[3 << 20];
    Arrays.fill(huge, (byte) 'x');
    rig.pipe(TOPICS.events(), huge, huge, rig.now);

    TestRecord<byte[], byte[]> record = rig.records(TOPICS.rejected()).get(0);
    assertThat(record.key().length + record.value().length).isBetween(1_000_000, 1_030_000);
    assertThat(header(record, Rejection.TRUNCATED_FROM)).isEqualTo(String.valueOf(huge.length));
  }

  @Test
  void takesAnImpossibleTimestampAsNow() {
    rig.sendAt(rig.now.plus(Duration.ofDays(36_500)), event("f", "Tick", ""));
    rig.sendAt(Instant.EPOCH, event("f", "Tick", ""));

    assertThat(rig.journal()).extracting(JournalEntry::arrival).containsExactly(rig.now, rig.now);
    assertThat(rig.journal()).noneMatch(JournalEntry::backlog);
    assertThat(rig.records(TOPICS.journal()))
        .extracting(TestRecord::getRecordTime)
        .containsOnly(rig.now);
  }

  @Test
  void aProducersSlowClockDoesNotHoldArrivalBack() {
    Instant drained = rig.now;
    rig.drain();
    rig.sendAt(rig.now.minusSeconds(120), event("f", "Tick", ""));

    assertThat(rig.journal().get(0).arrival()).isEqualTo(drained);
  }
}
