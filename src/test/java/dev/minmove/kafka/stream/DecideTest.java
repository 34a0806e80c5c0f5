package dev.minmove.kafka.stream;

import static dev.minmove.kafka.stream.Events.event;
import static dev.minmove.kafka.stream.Events.healthyFleet;
import static dev.minmove.kafka.stream.Events.load;
import static dev.minmove.kafka.stream.Events.overload;
import static dev.minmove.kafka.stream.Rig.TOPICS;
import static dev.minmove.kafka.stream.Rig.header;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.minmove.fleet.Fleet;
import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Limits;
import dev.minmove.fleet.output.Notice;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.fleet.output.Plan;
import dev.minmove.fleet.state.StateRecord;
import dev.minmove.format.state.StateCodec;
import dev.minmove.format.wire.EventCodec;
import dev.minmove.solver.Job;
import dev.minmove.solver.Move;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.Test;

class DecideTest extends OnRig {
  @Test
  void publishesOnePlanForAnOverload() {
    rig.send(healthyFleet("f", CONFIRMED));
    rig.send(List.of(overload("f"), load("f", "c", 2)));

    assertThat(rig.plans()).hasSize(1);
    Plan plan = rig.plans().get(0);
    assertThat(plan.repair().moves()).extracting(Move::job).containsExactly("b");
    assertThat(plan.elapsedMillis()).isNotNull();
    assertThat(plan.journalOffset()).isEqualTo(6);
    assertThat(rig.records(TOPICS.plans()).get(0).key()).asString(UTF_8).isEqualTo("f");
  }

  /** Fails if a new version of Kafka Streams no longer calls the commit hook. */
  @Test
  void theStoreHoldsTheFleetAsOfEachCommit() {
    rig.send(healthyFleet("f", ASSUMED));
    rig.send(overload("f"));

    assertThat(stored("f").snapshot().jobs())
        .extracting(Job::server)
        .containsExactly("s1", "s2", "s2");
    assertThat(rig.records(FleetTopology.changelog(TOPICS, FleetTopology.FLEETS_STORE)))
        .isNotEmpty();
  }

  @Test
  void refusesFleetsBeyondTheLimitAndServesTheOthers() {
    for (int fleet = 0; fleet <= Rig.MAX_FLEETS; fleet++) {
      rig.send(event("f" + fleet, "Tick", ""));
    }
    rig.send(healthyFleet("f0", CONFIRMED));
    rig.send(overload("f0"));

    assertThat(rig.notices(NoticeType.FLEET_REFUSED))
        .extracting(Notice::fleet)
        .containsExactly("f3");
    TestRecord<byte[], byte[]> rejected = rig.records(TOPICS.rejected()).get(0);
    assertThat(header(rejected, Rejection.REASON)).contains("3 fleets");
    assertThat(header(rejected, Rejection.FLEET)).isEqualTo("f3");
    assertThat(rig.plans()).hasSize(1);
  }

  @Test
  void aRemovedFleetFreesItsStateAndItsPlaceAndRepeatsNoPlanId() {
    rig.send(healthyFleet("f", CONFIRMED));
    rig.send(List.of(overload("f"), event("g", "Tick", ""), event("h", "Tick", "")));

    rig.send(event("f", "FleetRemoved", ""));

    assertThat(storedRecords("f")).hasSize(1);
    rig.send(event("newcomer", "Tick", ""));
    assertThat(rig.notices(NoticeType.FLEET_REFUSED)).isEmpty();
    rig.send(event("surplus", "Tick", ""));
    assertThat(rig.notices(NoticeType.FLEET_REFUSED)).hasSize(1);

    rig.send(healthyFleet("f", CONFIRMED));
    rig.send(overload("f"));
    assertThat(rig.plans()).extracting(Plan::id).doesNotHaveDuplicates();
    // The empty plan withdraws the first.
    assertThat(rig.plans())
        .extracting(plan -> plan.repair().moves().size())
        .containsExactly(1, 0, 1);
  }

  @Test
  void anEventThatTheFleetTurnsAwayIsAmongTheRejects() {
    for (int resource = 0; resource <= Limits.MAX_RESOURCES; resource++) {
      rig.send(event("f", "ServerSet", "'server':'s','capacity':{'r%s':1}".formatted(resource)));
    }

    assertThat(rig.records(TOPICS.rejected()))
        .singleElement()
        .satisfies(
            record -> {
              assertThat(header(record, Rejection.REASON)).contains("33 resources");
              assertThat(new EventCodec(null).decode(record.value()).change())
                  .isInstanceOf(Change.ServerSet.class);
            });
  }

  @Test
  void rejectsAnEventThatWasSentToTheJournalByMistake() {
    rig.pipe(TOPICS.journal(), null, event("f", "Tick", "").getBytes(UTF_8), rig.now);

    assertThat(header(rig.records(TOPICS.rejected()).get(0), Rejection.REASON))
        .contains(TOPICS.events());
  }

  @Test
  void stopsAtAnEntryOfAnUnknownSchemaRatherThanSkipIt() {
    byte[] later = {(byte) 0xC3, 1, 1, 2, 3, 4, 5, 6, 7, 8, 0};

    assertThatThrownBy(() -> rig.pipe(TOPICS.journal(), null, later, rig.now))
        .hasStackTraceContaining("cannot read offset 0 of t.journal-0");
  }

  @Test
  void afterASlowSearchThatFleetWaitsAndTheOthersDoNot() {
    rig.send(healthyFleet("slow", ASSUMED));
    rig.send(healthyFleet("quick", ASSUMED));
    rig.effort = Duration.ofSeconds(1);
    rig.send(overload("slow"));
    rig.effort = Duration.ZERO;
    rig.send(List.of(load("slow", "a", 1), load("slow", "c", 9), overload("quick")));

    assertThat(rig.plans()).extracting(Plan::fleet).containsExactly("slow", "quick");
    assertThat(rig.local.waitingEntries()).isEqualTo(2);

    rig.pass(Duration.ofSeconds(1));
    assertThat(rig.plans()).extracting(Plan::fleet).containsExactly("slow", "quick", "slow");
    assertThat(rig.plans()).extracting(Plan::journalOffset).containsExactly(12L, 15L, 14L);
    assertThat(rig.local.waitingEntries()).isZero();
    try (KeyValueIterator<Bytes, byte[]> left =
        rig.driver.<Bytes, byte[]>getKeyValueStore(FleetTopology.WAITING_STORE).all()) {
      assertThat(left).toIterable().noneMatch(kept -> kept.key.get()[0] == WaitingEntries.KIND);
    }
  }

  private Fleet stored(String id) {
    return Fleet.restore(id, storedRecords(id));
  }

  private List<StateRecord> storedRecords(String id) {
    StateCodec codec = new StateCodec();
    List<StateRecord> records = new ArrayList<>();
    try (KeyValueIterator<Bytes, byte[]> all =
        rig.driver.<Bytes, byte[]>getKeyValueStore(FleetTopology.FLEETS_STORE).all()) {
      all.forEachRemaining(
          entry -> {
            if (StateCodec.fleetOf(entry.key.get()).equals(id)) {
              records.add(codec.decode(entry.value));
            }
          });
    }
    return records;
  }
}
