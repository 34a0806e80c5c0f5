package dev.minmove.audit;

import static dev.minmove.audit.Records.PLAN;
import static dev.minmove.audit.Records.audit;
import static dev.minmove.audit.Records.edit;
import static dev.minmove.audit.Records.indexOf;
import static dev.minmove.audit.Records.notice;
import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.audit.history.Difference;
import dev.minmove.audit.history.Item;
import dev.minmove.audit.history.Position;
import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.solver.Resources;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Decisions of this engine version, which are recomputed. */
class AuditTest {
  private final Recording recording = Recording.small("f");
  private final List<Item> items;
  private final int plan;

  /** Offset 7 overloads server a, and offset 8 is a harmless reading. */
  AuditTest() {
    recording.load("f", "big", 8);
    recording.load("f", "other", 2);
    items = recording.items();
    plan = indexOf(items, PLAN);
  }

  @Test
  void agreesWithEveryKindOfDecision() {
    List<Item> record = Scenario.record(1, 8, 20);
    AuditResult result = audit(record);

    assertThat(result.differences()).isEmpty();
    assertThat(result.entries())
        .isEqualTo(record.stream().filter(Item.Journaled.class::isInstance).count());
    assertThat(result.fleets())
        .hasSize(4)
        .allSatisfy(
            fleet -> {
              assertThat(fleet.plans(Check.RECOMPUTED)).isPositive().isEqualTo(fleet.plans());
              assertThat(fleet.backlogEntries()).isEqualTo(2);
            });
    assertThat(result.fleets()).anyMatch(fleet -> fleet.searchesCut() > 0);
  }

  @Test
  void namesTheFieldOfAnAlteredPlan() {
    edit(items, plan, "/plan/moves/0", move -> move.put("to", "elsewhere"));
    assertDiffers(
        "fleet f, journal offset 7 (LoadChanged at 2026-03-03T08:00:00.160Z): plan f-1 differs in moves[0].to: recorded \"elsewhere\", recomputed \"");
  }

  @Test
  void ignoresHowLongADecisionTook() {
    edit(items, plan, "/plan", tree -> tree.put("elapsedMillis", 999));
    assertThat(audit(items).agrees()).isTrue();
  }

  @Test
  void namesAMissingPlan() {
    items.remove(plan);
    assertDiffers("plan f-1 is missing");
  }

  @Test
  void namesAPlanPublishedTwice() {
    items.add(plan, items.get(plan));
    assertDiffers("plan f-1 is extra");
  }

  @Test
  void namesAPlanThatComesAgainLater() {
    items.add(items.get(plan));
    assertDiffers("plan f-1 is extra or out of order");
  }

  @Test
  void namesAnAlteredNotice() {
    edit(
        items,
        indexOf(items, notice(NoticeType.PLAN_ACTIVE)),
        "/notice",
        tree -> tree.put("message", "no"));
    assertDiffers("notice PLAN_ACTIVE of plan f-1 differs in message");
  }

  @Test
  void namesAMissingNotice() {
    items.removeIf(notice(NoticeType.PLAN_ACTIVE));
    assertDiffers("notice PLAN_ACTIVE of plan f-1 is missing");
  }

  @Test
  void namesReorderedNotices() {
    Collections.swap(items, plan + 1, plan + 2);
    assertDiffers("is out of order");
  }

  @Test
  void findsAnAlteredEvent() {
    edit(items, plan - 1, "/entry/event", event -> event.put("load", 6));
    assertDiffers("offset 7", "plan f-1 is extra");
  }

  @Test
  void findsAMissingEventByItsPlan() {
    items.remove(plan - 1);
    assertDiffers("offset 7: plan f-1 is on record, but the entry that led to it is missing");
  }

  @Test
  void findsAMissingEventByItsEffect() {
    items.removeIf(item -> item instanceof Item.Journaled entry && entry.journalOffset() == 5);
    assertDiffers("plan f-1 is extra");
  }

  @Test
  void findsAnExtraEvent() {
    items.add(items.get(items.size() - 1));
    edit(
        items,
        items.size() - 1,
        "",
        item -> item.put("journalOffset", 9).withObject("/entry/event").put("load", 11));
    assertDiffers("offset 9", "is missing");
  }

  @Test
  void findsReorderedEvents() {
    Collections.swap(items, plan - 2, plan - 3);
    assertDiffers("offset 5", "out of order: it follows offset 6");
  }

  @Test
  void saysThatTheStartOfAJournalWasDeleted() {
    items.removeIf(item -> item instanceof Item.Journaled entry && entry.journalOffset() < 3);
    assertDiffers("the start of the fleet's journal was deleted");
    items.removeIf(item -> ((Item.Placed) item).journalOffset() < 3);
    assertDiffers("the start of the fleet's journal was deleted");
  }

  @Test
  void reportsARecordThatCannotBeRead() {
    items.add(new Item.Unreadable(new Position("minmove.plans", 2, 40), "not JSON"));
    assertDiffers("minmove.plans partition 2 offset 40 cannot be read: not JSON");
  }

  @Test
  void goesOnWithTheOtherFleetsAfterADifference() {
    List<Item> record = Scenario.record(1, 6, 6);
    record.remove(
        indexOf(record, PLAN.and(item -> ((Item.Placed) item).fleet().equals("assumed"))));
    AuditResult result = audit(record);

    assertThat(result.differences()).extracting(Difference::fleet).containsExactly("assumed");
    assertThat(result.fleets()).filteredOn(fleet -> fleet.difference() == null).hasSize(3);
  }

  @Test
  void needsTheRecordedCutToReproduceASearch() {
    Recording cut = Recording.small("f");
    cut.backstops = (search, limit) -> work -> true;
    cut.load("f", "big", 8);
    List<Item> record = cut.items();
    assertThat(audit(record).agrees()).isTrue();

    assertThat(record.removeIf(notice(NoticeType.SEARCH_CUT))).isTrue();
    assertThat(audit(record).agrees()).isFalse();
  }

  @Test
  void aForgedCutHidesNoUnsafePlan() {
    Recording cut = Recording.small("f");
    cut.backstops = (search, limit) -> work -> true;
    cut.load("f", "big", 8);
    edit(items, plan, "/plan/moves/0", move -> move.put("job", "big").put("to", "b"));
    items.addAll(plan + 1, cut.items().stream().filter(notice(NoticeType.SEARCH_CUT)).toList());
    assertDiffers("offset 7", "plan f-1");
  }

  @Test
  void needsTheRecordedMarksToReproduceABacklog() {
    Recording late = Recording.small("f");
    late.startBacklog("f", new Change.LoadChanged("big", Resources.of(8)));
    assertThat(late.endBacklog("f").plans()).hasSize(1);
    List<Item> record = late.items();
    assertThat(audit(record).agrees()).isTrue();

    record.removeIf(notice(NoticeType.BACKLOG_STARTED));
    assertThat(audit(record).verdict()).contains("offset 7", "plan f-1 is missing");
  }

  @Test
  void skipsAFleetThatWasRefusedButNoEntryOfAKnownOne() {
    recording.refuse("one-too-many");
    assertThat(audit(recording.items()).toString()).contains("record agrees", "refused 1 event");

    recording.refuse("f");
    assertThat(audit(recording.items()).verdict()).contains("notice FLEET_REFUSED is extra");
  }

  @Test
  void missesNoDecisionThatIsDroppedOrRepeated() {
    List<Item> record = Scenario.record(2, 5, 6);
    for (int i = 0; i < record.size(); i++) {
      if (!(record.get(i) instanceof Item.Journaled)) {
        String fleet = ((Item.Placed) record.get(i)).fleet();
        List<Item> changed = new ArrayList<>(record);
        if (i % 2 == 0) {
          changed.remove(i);
        } else {
          changed.add(i, record.get(i));
        }
        assertThat(audit(Records.ofFleet(changed, fleet)).agrees())
            .as("%s", record.get(i))
            .isFalse();
      }
    }
  }

  private void assertDiffers(String... words) {
    AuditResult result = audit(items);
    assertThat(result.agrees()).isFalse();
    assertThat(result.verdict()).contains(words);
  }
}
