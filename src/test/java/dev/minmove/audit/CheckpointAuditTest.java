package dev.minmove.audit;

import static dev.minmove.audit.Records.CHECKPOINT;
import static dev.minmove.audit.Records.audit;
import static dev.minmove.audit.Records.indexOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.audit.history.Coverage;
import dev.minmove.audit.history.FleetStart;
import dev.minmove.audit.history.FleetStart.Reason;
import dev.minmove.audit.history.Item;
import dev.minmove.audit.history.Selection;
import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.output.Plan;
import dev.minmove.fleet.state.StateRecord;
import dev.minmove.solver.Resources;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/** Audits that pass checkpoints, and that start from them. */
class CheckpointAuditTest {
  private static final List<Item> RECORD = Scenario.withCheckpoints(5, 5, 20).items();

  private final List<Item> items = Records.ofFleet(RECORD, "confirmed");
  private final int first = indexOf(items, CHECKPOINT);

  @Test
  void checksEachThatItPasses() {
    AuditResult result = audit(RECORD);

    assertThat(result.differences()).isEmpty();
    assertThat(result.fleets().stream().mapToLong(FleetResult::checkpoints).sum())
        .isGreaterThan(20)
        .isEqualTo(RECORD.stream().filter(CHECKPOINT).count());
  }

  @Test
  void canStartFromAnyAndThenChecksAllThatFollows() {
    for (int i = 0; i < RECORD.size(); i++) {
      if (RECORD.get(i) instanceof Item.Checkpointed start) {
        List<Item> rest = Records.ofFleet(RECORD.subList(i, RECORD.size()), start.fleet());

        AuditResult result = auditFrom(start, Reason.SINCE, rest);

        assertThat(result.differences()).isEmpty();
        assertThat(result.entries()).isEqualTo(rest.stream().filter(Records.ENTRY).count());
      }
    }
  }

  @Test
  void canStartInTheMiddleOfABacklog() {
    Recording late = Recording.small("f");
    late.checkpointEvery(Duration.ofHours(1), null);
    late.startBacklog("f", new Change.LoadChanged("big", Resources.of(8)));
    late.pass(Duration.ofHours(1));
    late.continueBacklog("f", new Change.LoadChanged("big", Resources.of(9)));
    late.endBacklog("f");
    List<Item> record = late.items();
    int start = record.stream().map(CHECKPOINT::test).toList().lastIndexOf(true);

    assertThat(
            auditFrom(record.get(start), Reason.SINCE, record.subList(start, record.size()))
                .verdict())
        .startsWith("The record agrees: 1 plan");
  }

  @Test
  void whatIsLeftBeforeADeletedStartIsNotCheckableAndNoDifference() {
    List<Item> rest = items.subList(first - 12, items.size());

    AuditResult result = auditFrom(items.get(first), Reason.DELETED, rest);

    assertThat(result.agrees()).isTrue();
    long before = rest.subList(0, 12).stream().filter(Records.ENTRY).count();
    assertThat(result.toString())
        .contains("The stretch before it is not checkable", "(" + before + " events left of it)");
  }

  @Test
  void aRecordThatLacksItsStartAndDoesNotSaySoDiffers() {
    assertThat(audit(items.subList(first, items.size())).verdict())
        .contains("The record differs", "its state is unknown");
  }

  @Test
  void namesAnOpeningCheckpointThatIsMissing() {
    for (int end : List.of(first + 1, items.size())) {
      assertThat(auditFrom(items.get(first), Reason.SINCE, items.subList(first + 1, end)).verdict())
          .contains("the checkpoint that the record starts from is missing");
    }
  }

  @Test
  void namesAMissingOneByTheNext() {
    items.remove(first);

    assertThat(audit(items).verdict()).containsPattern("the checkpoint before it, .* is missing");
  }

  @Test
  void namesWhatDiffersInItsState() {
    Records.editState(
        items, first, state -> state.add(new StateRecord.UnknownJob(7, "ghost", true)));

    assertThat(audit(items).verdict()).contains("the checkpoint of", "its state differs", "ghost");
  }

  @Test
  void itExposesAnAlteredReadingThatChangedNoDecision() {
    Recording recording = Recording.small("f");
    recording.checkpointEvery(Duration.ofHours(1), null);
    recording.load("f", "other", 2);
    List<Item> before = recording.items();
    recording.pass(Duration.ofHours(1));
    List<Item> after = recording.items();
    for (List<Item> record : List.of(before, after)) {
      Records.edit(record, before.size() - 1, "/entry/event", event -> event.put("load", 3));
    }

    assertThat(audit(before).agrees()).isTrue();
    assertThat(audit(after).verdict()).contains("its state differs");
  }

  @Test
  void aStateThatNoEngineCouldHaveIsADifferenceAndNoCrash() {
    Records.editState(
        items, first, state -> state.removeIf(StateRecord.StoredServer.class::isInstance));

    assertThat(
            auditFrom(items.get(first), Reason.SINCE, items.subList(first, items.size())).verdict())
        .contains("The record differs");
  }

  @Test
  void aFleetThatIsRemovedAndBegunAgainAgreesFromEveryStart() {
    Recording recording = Recording.small("f");
    recording.checkpointEvery(Duration.ofHours(1), null);
    recording.load("f", "big", 8);
    recording.send("f", new Change.FleetRemoved());
    recording.pass(Duration.ofHours(1));
    List<Item> removed = recording.items();
    recording.refuse("f");
    recording.setUpSmall("f");
    assertThat(recording.load("f", "big", 8).plans()).extracting(Plan::id).containsExactly("f-2");
    recording.pass(Duration.ofHours(1));
    List<Item> record = recording.items();
    int tombstone = removed.size() - 1;

    assertThat(audit(record).verdict()).startsWith("The record agrees: 2 plans");
    assertThat(
            auditFrom(record.get(tombstone), Reason.SINCE, record.subList(tombstone, record.size()))
                .verdict())
        .startsWith("The record agrees: 1 plan");
    assertThat(
            auditFrom(record.get(tombstone), Reason.SINCE, List.of(record.get(tombstone)))
                .verdict())
        .contains("The record agrees", "of 0 fleets");
  }

  private static AuditResult auditFrom(Item checkpoint, Reason reason, List<Item> items) {
    Item.Checkpointed start = (Item.Checkpointed) checkpoint;
    long offset = start.journalOffset();
    SortedMap<String, FleetStart> starts =
        new TreeMap<>(Map.of(start.fleet(), new FleetStart(reason, offset, offset)));
    return Audit.of(Recording.history(items, new Coverage(Selection.ALL, List.of(), starts)));
  }
}
