package dev.minmove.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.audit.Recording;
import dev.minmove.audit.Records;
import dev.minmove.audit.history.DecidedEntries;
import dev.minmove.audit.history.DecidedEntry;
import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.fleet.event.JournalEntry.Origin;
import dev.minmove.fleet.output.Decision;
import dev.minmove.fleet.output.Followed;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.fleet.output.PlanClaim;
import dev.minmove.fleet.state.StateRecord;
import dev.minmove.fleet.state.StateRecord.Reasons;
import dev.minmove.format.state.StateCodec;
import dev.minmove.solver.Resources;
import dev.minmove.solver.verify.Verifier;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Late and partial feeds as engine 1 decided them, and the store that it left. Both files were
 * written by that release. Each fleet is one of the faults that engine 2 mends.
 */
class EngineOneTest {
  private static final Path RESOURCES = Path.of("src/test/resources");

  private static List<DecidedEntry> record(String fleet) {
    DecidedEntries entries =
        new DecidedEntries(
            Recording.history(Records.read(RESOURCES.resolve("exports/engine-1-late-feeds.jsonl"))),
            stray -> {});
    return Stream.generate(entries::next)
        .takeWhile(Objects::nonNull)
        .filter(entry -> entry.fleet().equals(fleet))
        .toList();
  }

  private static Map<String, List<StateRecord>> stores() throws IOException {
    StateCodec codec = new StateCodec();
    Map<String, List<StateRecord>> stores = new LinkedHashMap<>();
    for (String line : Files.readAllLines(RESOURCES.resolve("stores/engine-1-late-feeds.txt"))) {
      String[] words = line.split(" ", 2);
      stores
          .computeIfAbsent(words[0], unused -> new ArrayList<>())
          .add(codec.decode(Base64.getDecoder().decode(words[1])));
    }
    return stores;
  }

  static Set<String> fleets() throws IOException {
    return stores().keySet();
  }

  private static Fleet followed(String id) {
    Fleet fleet = new Fleet(id);
    for (DecidedEntry step : record(id)) {
      Followed followed = fleet.follow(step.entry(), step.offset(), step.recorded(), "1");
      assertThat(followed.unexplained()).as("a plan is missing at %d", step.offset()).isFalse();
      for (PlanClaim claim : followed.claims()) {
        assertThat(Verifier.findFault(claim.problem(), claim.options(), claim.plan().repair()))
            .isEmpty();
      }
    }
    return fleet;
  }

  /** The reasons of a search are for people, and no record has them all. */
  private static List<StateRecord> decisive(Fleet fleet) {
    return fleet.records().stream().filter(record -> !(record instanceof Reasons)).toList();
  }

  @ParameterizedTest
  @MethodSource("fleets")
  void followingItsRecordLeavesTheStateThatItStored(String id) throws IOException {
    assertThat(decisive(followed(id))).isEqualTo(decisive(Fleet.restore(id, stores().get(id))));
  }

  @ParameterizedTest
  @MethodSource("fleets")
  void theFirstEntryAfterAnUpgradeSaysSoAndAnAuditDecidesAsTheDaemonDoes(String id)
      throws IOException {
    Fleet daemon = Fleet.restore(id, stores().get(id));
    Fleet audit = followed(id);
    Instant start = daemon.summary().clock();
    List<Change> changes =
        List.of(
            new Change.UnseenRemoved(start.minusSeconds(60), true),
            new Change.LoadChanged("db", Resources.of(18)),
            new Change.Tick());
    for (int i = 0; i < changes.size(); i++) {
      Event event = new Event(id, null, null, false, changes.get(i));
      JournalEntry entry =
          new JournalEntry(event, start.plusSeconds(600L * i), Origin.PRODUCER, false);
      Decision decision = daemon.apply(entry, 1000 + i, Backstops.NEVER);
      assertThat(audit.apply(entry, 1000 + i, Backstops.NEVER)).isEqualTo(decision);
      assertThat(
              decision.notices().stream()
                  .filter(notice -> notice.type() == NoticeType.ENGINE_CHANGED))
          .hasSize(i == 0 ? 1 : 0);
    }
    assertThat(daemon.job("db"))
        .as("a job from before the upgrade counts as seen at it")
        .isNotNull();
  }

  @Test
  void engineTwoDecidesEachOfTheseOtherwise() throws IOException {
    for (String id : fleets().stream().filter(id -> !id.equals("in-batch")).toList()) {
      Fleet fleet = new Fleet(id);
      List<Object> then = new ArrayList<>();
      List<Object> now = new ArrayList<>();
      for (DecidedEntry step : record(id)) {
        step.recorded().plans().forEach(plan -> then.add(plan.repair().moves()));
        step.recorded().notices().forEach(notice -> then.add(notice.type()));
        Decision decision = fleet.apply(step.entry(), step.offset(), Backstops.NEVER);
        decision.plans().forEach(plan -> now.add(plan.repair().moves()));
        decision.notices().forEach(notice -> now.add(notice.type()));
      }
      assertThat(now).as(id).isNotEqualTo(then);
    }
  }
}
