package dev.minmove.fleet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.planning.RepairSolver;
import dev.minmove.fleet.state.StateChange;
import dev.minmove.fleet.state.StateKey;
import dev.minmove.fleet.state.StateKey.Kind;
import dev.minmove.fleet.state.StateRecord;
import dev.minmove.format.state.StateCodec;
import dev.minmove.solver.Move;
import dev.minmove.solver.Repair;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Status;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class StoredStateTest {
  private static final RepairSolver EVERYTHING_TO_B =
      (problem, options, backstop) -> {
        List<Move> moves =
            problem.jobs().stream().map(job -> new Move(job.id(), "A", "B", 1, null)).toList();
        return new Repair(Status.OPTIMAL, moves.size(), moves.size(), 1, moves, List.of());
      };

  private final StateCodec codec = new StateCodec();

  private static String name(int job) {
    return "a-long-name-".repeat(20) + job;
  }

  private static Script fleetOf(int jobs) {
    Script script = new Script(new Fleet("f", null, EVERYTHING_TO_B), "A 1Mi", "B 1Mi");
    for (int i = 0; i < jobs; i++) {
      script.send(new Change.JobSet(name(i), "A", Resources.of(1), null, null, null, null), false);
    }
    return script;
  }

  @Test
  void aLargeFleetAndPlanAreStoredInSmallRecords() {
    storesInSmallRecords(10_000);
  }

  @Test
  @Tag("long")
  void soIsAPlanOfAHundredThousandMoves() {
    storesInSmallRecords(100_000);
  }

  private void storesInSmallRecords(int jobs) {
    Script script = fleetOf(jobs);
    script.send("ServerSet server=A state=DRAINING");
    script.send(new Change.MoveCompleted("f-1", name(7)), false);
    List<StateRecord> records = new ArrayList<>();
    for (StateChange change : script.fleet.takeChanges()) {
      byte[] value = codec.encode(change.value());
      assertThat(value.length).isLessThan(20_000);
      records.add(codec.decode(value));
    }
    Fleet restored = Fleet.restore("f", records);
    assertThat(restored.summary().openMoves()).isEqualTo(jobs - 1);
    assertThat(restored.view()).isEqualTo(script.fleet.view());
    assertThat(restored.snapshot()).isEqualTo(script.fleet.snapshot());
    assertThat(restored.takeChanges()).isEmpty();
  }

  @Test
  void aReadingWritesOneSmallRecordAndAScrapeFewPages() {
    Script script = fleetOf(3_200);
    script.fleet.takeChanges();
    script.send(new Change.LoadChanged(name(40), Resources.of(2)), false);
    List<StateChange> changes = script.fleet.takeChanges();
    assertThat(changes)
        .extracting(StateChange::key)
        .containsExactly(new StateKey(Kind.HEADER, 0), new StateKey(Kind.AMENDMENT, 0));
    assertThat(changes).allMatch(change -> codec.encode(change.value()).length < 400);
    List<Change.LoadChanged> scrape =
        IntStream.range(0, 3_200)
            .mapToObj(job -> new Change.LoadChanged(name(job), Resources.of(3)))
            .toList();
    script.send(new Change.LoadsChanged(scrape), false);
    assertThat(script.fleet.takeChanges())
        .hasSize(1 + 3_200 / 64 + 1)
        .contains(new StateChange(new StateKey(Kind.AMENDMENT, 0), null));
  }

  @Test
  void scatteredReadingsWriteFewRecordsAndRestoreAfterAnyCommit() {
    int jobs = 2_000;
    Script script = fleetOf(jobs);
    Random random = new Random(1);
    Map<StateKey, StateRecord> store = new HashMap<>();
    int readings = 0;
    int written = 0;
    for (int commit = 0; commit < 300; commit++) {
      for (int events = 1 + random.nextInt(60); events > 0; events--, readings++) {
        String job = name(random.nextInt(jobs));
        Resources load = Resources.of(1 + random.nextInt(9));
        Change change =
            switch (random.nextInt(40)) {
              case 0 -> new Change.JobRemoved(job);
              case 1 -> new Change.JobSet(job, "A", load, null, null, null, null);
              case 2 -> new Change.JobSet(job, "A", null, null, null, null, null);
              default -> new Change.LoadChanged(job, load);
            };
        script.send(change, false);
      }
      for (StateChange change : script.fleet.takeChanges()) {
        Kind kind = change.key().kind();
        written += kind == Kind.READINGS || kind == Kind.AMENDMENT ? 1 : 0;
        store.compute(change.key(), (key, old) -> change.value());
      }
      assertThat(store.keySet().stream().filter(key -> key.kind() == Kind.AMENDMENT))
          .hasSizeLessThan(jobs / 16);
      if (random.nextInt(5) == 0) {
        Fleet restored = Fleet.restore("f", store.values());
        assertThat(restored.records()).isEqualTo(script.fleet.records());
        script.fleet = restored;
      }
    }
    assertThat(written).isLessThan(readings / 8);
  }

  @Test
  void whatIsRemovedLeavesTheStore() {
    Script script = fleetOf(1);
    script.fleet.takeChanges();
    script.send(new Change.JobRemoved(name(0)), false);
    assertThat(script.fleet.takeChanges())
        .contains(
            new StateChange(new StateKey(Kind.JOB, 0), null),
            new StateChange(new StateKey(Kind.READINGS, 0), null));
  }

  @Test
  void aKeyNamesItsFleet() {
    assertThat(StateCodec.fleetOf(StateCodec.key("flotte é", new StateKey(Kind.JOB, 70_000))))
        .isEqualTo("flotte é");
  }

  @Test
  void stateOfALaterVersionIsRefused() {
    byte[] value = codec.encode(fleetOf(0).fleet.records().get(0));
    value[2]++;
    assertThatThrownBy(() -> codec.decode(value)).hasMessageContaining("a later minmove");
  }
}
