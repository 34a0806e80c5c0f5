package dev.minmove.kafka.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.fleet.Backstops;
import dev.minmove.fleet.Fleet;
import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.fleet.state.StateRecord;
import dev.minmove.format.checkpoint.Checkpoint;
import dev.minmove.format.checkpoint.CheckpointCodec;
import dev.minmove.format.checkpoint.CheckpointHeader;
import dev.minmove.format.checkpoint.JournalStretch;
import dev.minmove.solver.Resources;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.assertj.core.api.Assertions;
import org.junit.jupiter.api.Test;

class CheckpointWriterTest {
  private static final Duration DAY = Duration.ofDays(1);

  private final Fleet fleet = new Fleet("f");
  private Instant now = Instant.parse("2026-03-01T00:00:00Z");
  private CheckpointRig rig = rig(null);
  private long offset;

  @Test
  void writesAFleetOnceAnIntervalAndOnlyIfItHasChanged() {
    send(server("a"));
    assertThat(after(DAY.minusSeconds(1))).isEmpty();
    Checkpoint first = after(Duration.ofSeconds(1)).get(0);
    assertThat(first.state().records()).isEqualTo(fleet.records());
    assertThat(first.header().stretch())
        .isEqualTo(new JournalStretch(-1, now.minus(DAY), 0, now.minus(DAY), 0, 1));

    assertThat(after(DAY.multipliedBy(5))).isEmpty();
    send(server("b"));
    assertThat(after(Duration.ZERO))
        .extracting(Checkpoint::header)
        .extracting(CheckpointHeader::journalOffset, header -> header.stretch().after())
        .containsExactly(Assertions.tuple(1L, 0L));
  }

  @Test
  void entriesThatComeWhileItIsPackedBelongToTheNextOne() {
    send(server("a"));
    List<StateRecord> before = fleet.records();
    now = now.plus(DAY);
    rig.begin();
    send(server("b"));

    assertThat(rig.checkpoints().get(0).state().records()).isEqualTo(before);
    assertThat(after(DAY).get(0).header().stretch().firstOffset()).isEqualTo(1);
  }

  @Test
  void oneThatARestartInterruptsIsWrittenOnceAndOneThatWasSentNeverAgain() {
    send(server("a"));
    now = now.plus(DAY);
    rig.begin();
    rig.restart(List.of(fleet));
    assertThat(rig.checkpoints()).hasSize(1);
    rig.restart(List.of(fleet));
    assertThat(after(DAY)).isEmpty();
  }

  @Test
  void aFleetThatIsOlderThanCheckpointsGetsOneAtOnceAsItWasTakenOver() {
    send(server("a"));
    rig = new CheckpointRig(new CheckpointSettings(true, DAY, null), () -> now, List.of(fleet));
    send(server("b"));

    assertThat(rig.checkpoints())
        .extracting(Checkpoint::header)
        .extracting(CheckpointHeader::journalOffset, CheckpointHeader::stretch)
        .containsExactly(Assertions.tuple(0L, null));
  }

  @Test
  void aQuietFleetIsTickedThreeTimesInARetentionUntilItIsRemoved() {
    rig = rig(Duration.ofDays(90));
    send(server("a"));
    now = now.plus(Duration.ofDays(29));
    assertThat(rig.wantsTick("f")).isFalse();
    now = now.plus(DAY);
    assertThat(rig.wantsTick("f")).isTrue();

    send(new Change.FleetRemoved());
    now = now.plus(Duration.ofDays(400));
    assertThat(rig.wantsTick("f")).isFalse();
  }

  @Test
  void aShortRetentionShortensTheInterval() {
    rig = rig(Duration.ofHours(3));
    send(server("a"));

    assertThat(after(Duration.ofHours(1))).hasSize(1);
  }

  @Test
  void aClockThatWasAheadPutsNoCheckpointOff() {
    send(server("a"));

    assertThat(after(Duration.ofDays(-365))).hasSize(1);
  }

  @Test
  void withoutItsTopicItWritesNothing() {
    rig = new CheckpointRig(CheckpointSettings.OFF, () -> now, List.of());
    send(server("a"));

    assertThat(after(DAY.multipliedBy(2))).isEmpty();
  }

  @Test
  void aLargeStateIsSplitUnderTheRecordLimitAndComesBackWhole() {
    Random random = new Random(1);
    for (int job = 0; job < 12_000; job++) {
      byte[] noise = new byte[90];
      random.nextBytes(noise);
      String id = HexFormat.of().formatHex(noise);
      send(new Change.JobSet(id, "a", Resources.of(1), null, null, null, null));
    }
    now = now.plus(DAY);

    List<byte[]> values = rig.finish().get(0);

    assertThat(values).hasSizeGreaterThan(1).allMatch(value -> value.length < 900_000);
    Checkpoint whole = Checkpoint.join(values.stream().map(CheckpointCodec::decode).toList());
    assertThat(whole.state().records()).isEqualTo(fleet.records());
  }

  private CheckpointRig rig(Duration retention) {
    return new CheckpointRig(new CheckpointSettings(true, DAY, retention), () -> now, List.of());
  }

  private static Change server(String id) {
    return new Change.ServerSet(id, Resources.of(10), null, null);
  }

  private void send(Change change) {
    Event event = new Event("f", null, null, change instanceof Change.JobSet, change);
    JournalEntry entry = new JournalEntry(event, now, JournalEntry.Origin.PRODUCER, false);
    rig.applied(fleet, entry, offset, fleet.apply(entry, offset, Backstops.NEVER));
    offset++;
  }

  private List<Checkpoint> after(Duration time) {
    now = now.plus(time);
    return rig.checkpoints();
  }
}
