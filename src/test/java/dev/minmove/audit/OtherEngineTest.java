package dev.minmove.audit;

import static dev.minmove.audit.Records.PLAN;
import static dev.minmove.audit.Records.audit;
import static dev.minmove.audit.Records.edit;
import static dev.minmove.audit.Records.indexOf;
import static dev.minmove.audit.Records.ofAnotherEngine;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.minmove.audit.history.Item;
import dev.minmove.fleet.Fleet;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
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
    items = ofAnotherEngine(recording.items());
    plan = indexOf(items, PLAN);
  }

  @ParameterizedTest
  @ValueSource(longs = {10, 20, 30})
  void verifiesEveryKindOfDecision(long seed) {
    AuditResult result = audit(ofAnotherEngine(Scenario.record(seed, 6, 20)));

    assertThat(result.differences()).isEmpty();
    assertThat(result.fleets())
        .allSatisfy(
            fleet -> assertThat(fleet.plans(Check.VERIFIED)).isPositive().isEqualTo(fleet.plans()));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 4, 5, 6, 7, 8})
  void recomputesFromWhereThisEngineTookOver(int tenths) {
    List<Item> record = Scenario.record(40, 6, 20);
    int upgrade =
        IntStream.range(record.size() * tenths / 10, record.size())
            .filter(i -> record.get(i) instanceof Item.Journaled)
            .findFirst()
            .orElseThrow();
    List<Item> mixed = new ArrayList<>(ofAnotherEngine(record.subList(0, upgrade)));
    mixed.addAll(record.subList(upgrade, record.size()));
    AuditResult result = audit(mixed);

    assertThat(result.differences()).isEmpty();
    assertThat(result.toString()).containsPattern(" " + Fleet.ENGINE_VERSION + " +recomputed");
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
        .containsPattern("f-1 +1 +0 +verified");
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
