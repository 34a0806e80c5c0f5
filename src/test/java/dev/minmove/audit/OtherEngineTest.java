package dev.minmove.audit;

import static dev.minmove.audit.Records.PLAN;
import static dev.minmove.audit.Records.audit;
import static dev.minmove.audit.Records.edit;
import static dev.minmove.audit.Records.indexOf;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.minmove.audit.history.Item;
import dev.minmove.fleet.Fleet;
import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.fleet.state.StateRecord;
import dev.minmove.solver.Resources;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Decisions of another engine version, which are applied as recorded and verified. */
class OtherEngineTest {
  private final List<Item> items;
  private final int plan;

  /**
   * Server a holds big (8) and small (3), b holds other (4), and c is empty; each has room for 10.
   */
  OtherEngineTest() {
    Recording recording = Recording.small("f");
    recording.load("f", "big", 8);
    items = Records.labelled(recording.items(), "1");
    plan = indexOf(items, PLAN);
  }

  @ParameterizedTest
  @ValueSource(strings = {"version-1.avro", "engine-1.avro"})
  void verifiesEveryKindOfDecision(String fixture) {
    AuditResult result = audit(Records.fixture(fixture));

    assertThat(result.differences()).isEmpty();
    assertThat(result.verdict()).endsWith("Plans: 0 recomputed, " + result.plans() + " verified.");
    assertThat(result.fleets()).allMatch(fleet -> fleet.plans(Check.VERIFIED) > 0);
  }

  @Test
  void recomputesFromWhereThisEngineTookOverWithCheckpointsOrWithout() {
    List<Item> mixed = Scenario.upgraded(6).items();
    long verified = audit(Records.fixture("engine-1.jsonl")).plans();

    for (List<Item> record :
        List.of(mixed, mixed.stream().filter(Records.CHECKPOINT.negate()).toList())) {
      assertThat(audit(record).verdict())
          .matches("The record agrees.* Plans: [1-9]\\d* recomputed, " + verified + " verified.");
    }
  }

  @Test
  void theCheckpointOfAnUpgradeMustHoldTheFleetThatTheRecordLeadsTo() {
    List<Item> mixed = Scenario.upgraded(0).items();
    Records.editState(
        mixed,
        indexOf(mixed, Records.CHECKPOINT),
        state -> state.removeIf(StateRecord.Readings.class::isInstance));

    assertThat(audit(mixed).verdict()).contains("its state differs");
  }

  @ParameterizedTest
  @ValueSource(strings = {"banana", "1 ", "", "3", "01"})
  void anyOtherVersionIsADifference(String label) {
    assertThat(audit(Records.labelled(items, label)).verdict())
        .contains("differs", "the engine version '" + label + "', and there are only 0, 1, 2");
  }

  @Test
  void twoVersionsWithinOneEntryAreADifference() {
    List<Item> record = Records.labelled(items, Fleet.ENGINE_VERSION);
    edit(record, plan, "/plan/cause", cause -> cause.put("summary", "Somebody asked for it."));
    edit(record, plan + 1, "/notice", notice -> notice.put("engineVersion", "1"));

    assertThat(audit(record).verdict()).contains("differs", "more than one engine version");
  }

  @Test
  void anEarlierLabelOnPartOfARecordBuysNoWeakerCheck() {
    Recording recording = Recording.small("f");
    recording.overload("f");
    int middle = recording.items().size();
    recording.overload("f");
    List<Item> genuine = recording.items();
    List<Item> old = Records.labelled(genuine, "1");

    assertThat(audit(splice(genuine, old, middle)).verdict())
        .contains("cannot have taken the fleet over");
    assertThat(audit(splice(old, genuine, middle)).verdict()).contains("The record differs");
  }

  @Test
  void anEarlierEngineCannotHaveHadWhatCameAfterIt() {
    Recording recording = Recording.small("f");
    recording.send("f", new Change.GroupRemoved("db"));

    assertThat(audit(Records.labelled(recording.items(), "1")).verdict())
        .contains("engine 1, which had no event GroupRemoved");
  }

  @ParameterizedTest
  @ValueSource(strings = {"version-1.avro", "engine-1.avro"})
  void findsThatEveryPlanWasDeletedWithAllThatSpeaksOfIt(String fixture) {
    List<Item> record = Records.fixture(fixture);
    record.removeIf(PLAN.or(item -> item instanceof Item.Noticed it && it.notice().plan() != null));

    assertThat(audit(record).differences())
        .hasSize(4)
        .allMatch(difference -> difference.message().contains("needed repair, and got neither"));
  }

  @Test
  void aFleetWithoutARepairNeedsANoticeThatSaysSo() {
    Recording recording = Recording.small("f");
    recording.send("f", new Change.JobSet("huge", "c", Resources.of(50), null, null, null, null));
    List<Item> record = Records.labelled(recording.items(), "1");
    assertThat(audit(record).verdict()).startsWith("The record agrees: 0 plans");

    record.removeIf(Records.notice(NoticeType.UNREPAIRABLE));

    assertThat(audit(record).verdict()).contains("needed repair, and got neither");
  }

  private static List<Item> splice(List<Item> head, List<Item> tail, int at) {
    return Stream.concat(head.stream().limit(at), tail.stream().skip(at)).toList();
  }

  @ParameterizedTest
  @CsvSource({
    "OPTIMAL, 1, small>b",
    "OPTIMAL, 1, small>c",
    "OPTIMAL, 1, big>c",
    "FEASIBLE, 1, small>b big>c"
  })
  void acceptsAnySoundPlan(String status, int lowerBound, String moves) {
    replan(status, lowerBound, moves);
    assertThat(audit(items).toString())
        .contains("record agrees")
        .containsPattern("f-1 +1 +1 +verified");
  }

  @ParameterizedTest
  @CsvSource({
    "OPTIMAL, 1, big>b, fails verification",
    "OPTIMAL, 1, ghost>b, fails verification",
    "OPTIMAL, 1, small>nowhere, fails verification",
    "OPTIMAL, 0, '', fails verification",
    "OPTIMAL, 2, small>b big>c, 'is refuted: it says that no repair costs less than 2, but one costs 1'"
  })
  void refusesAPlanThatIsUnsafeIncompleteOrNotMinimal(
      String status, int lowerBound, String moves, String fault) {
    replan(status, lowerBound, moves);
    assertThat(audit(items).verdict()).contains("differs", "plan f-1 " + fault);
  }

  @Test
  void refutesAFalseClaimThatNoRepairExists() {
    replan("INFEASIBLE", 0, "");
    edit(
        items,
        plan,
        "/plan",
        tree -> {
          tree.put("cost", 1)
              .putArray("unresolved")
              .addObject()
              .put("server", "a")
              .put("reason", "full");
          tree.putArray("moves")
              .addObject()
              .put("job", "other")
              .put("from", "b")
              .put("to", "c")
              .put("wave", 1);
        });
    assertThat(audit(items).verdict())
        .contains("it says that no full repair exists, but one costs 1");
  }

  @Test
  void findsAMissingPlanByItsNotice() {
    items.remove(plan);
    assertThat(audit(items).verdict()).contains("plan f-1 is missing");
  }

  @Test
  void findsAPlanPublishedTwice() {
    items.add(plan, items.get(plan));
    assertThat(audit(items).verdict()).contains("differs", "plan f-1");
  }

  /** Replaces the plan's repair by moves from server a, each written as JOB>TARGET. */
  private void replan(String status, int lowerBound, String moves) {
    edit(
        items,
        plan,
        "/plan",
        (ObjectNode tree) -> {
          ArrayNode list = tree.putArray("moves");
          for (String move : moves.isEmpty() ? new String[0] : moves.split(" ", -1)) {
            String[] names = move.split(">", -1);
            list.addObject()
                .put("job", names[0])
                .put("from", "a")
                .put("to", names[1])
                .put("wave", 1);
          }
          tree.put("status", status).put("lowerBound", lowerBound).put("cost", list.size());
        });
  }
}
