package dev.minmove.fleet.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.fleet.Backstops;
import dev.minmove.fleet.Fleet;
import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.fleet.output.Decision;
import dev.minmove.fleet.output.PlanClaim;
import dev.minmove.fleet.output.SearchCut;
import dev.minmove.fleet.state.StateChange;
import dev.minmove.fleet.state.StateKey;
import dev.minmove.fleet.state.StateRecord;
import dev.minmove.format.state.StateCodec;
import dev.minmove.solver.Repair;
import dev.minmove.solver.Solver;
import dev.minmove.solver.Status;
import dev.minmove.solver.verify.Verifier;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** A second fleet that must keep in step: it is restored at random, or it follows the record. */
final class Replicas {
  private final StateCodec codec = new StateCodec();

  private final Random random;
  private final boolean following;
  private final Map<StateKey, byte[]> store = new LinkedHashMap<>();
  private Fleet replica;

  Replicas(Random random, String fleet) {
    this.random = random;
    following = random.nextBoolean();
    replica = new Fleet(fleet);
  }

  void check(Fleet original, JournalEntry entry, long offset, Decision decision) {
    // A follower decides now and then, as it would once the record is of its own version.
    if (following && random.nextInt(5) > 0) {
      replica
          .follow(entry, offset, decision, Fleet.ENGINE_VERSION)
          .claims()
          .forEach(Replicas::check);
    } else {
      assertThat(replica.apply(entry, offset, cuts(decision))).isEqualTo(decision);
    }
    if (random.nextInt(15) == 0) {
      commit();
      if (random.nextInt(3) == 0) {
        restore(original);
      }
    }
    assertThat(replica.summary()).isEqualTo(original.summary());
    assertThat(replica.nextTimer()).isEqualTo(original.nextTimer());
  }

  /** Ends each search where the notices say that it was ended, as an audit does. */
  private static Backstops cuts(Decision decision) {
    return (search, timeLimit) ->
        work ->
            decision.notices().stream()
                .anyMatch(notice -> new SearchCut(search, work).equals(notice.searchCut()));
  }

  private void commit() {
    for (StateChange change : replica.takeChanges()) {
      if (change.value() == null) {
        assertThat(store.remove(change.key())).isNotNull();
      } else {
        store.put(change.key(), codec.encode(change.value()));
      }
    }
  }

  private void restore(Fleet original) {
    List<StateRecord> records = new ArrayList<>();
    store.values().forEach(value -> records.add(codec.decode(value)));
    Collections.shuffle(records, random);
    Fleet restored = Fleet.restore(replica.id(), records);
    assertThat(restored.records()).isEqualTo(replica.records());
    assertThat(restored.view()).isEqualTo(replica.view());
    assertThat(restored.snapshot()).isEqualTo(original.snapshot());
    replica = restored;
  }

  private static void check(PlanClaim claim) {
    Repair repair = claim.plan().repair();
    assertThat(Verifier.findFault(claim.problem(), claim.options(), repair)).isEmpty();
    Repair best = Solver.solve(claim.goal(), claim.options().withWorkLimit(20_000));
    if (best.status().repairsEverything()) {
      assertThat(repair.status()).isNotEqualTo(Status.INFEASIBLE);
      assertThat(repair.lowerBound()).as(claim.plan().id()).isLessThanOrEqualTo(best.cost());
    }
  }
}
