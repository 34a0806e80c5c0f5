package dev.minmove.kafka.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.minmove.fleet.Fleet;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class LocalFleetsTest {
  private final LocalFleets local = new LocalFleets();

  @Test
  void showsNothingOfAStateWhoseTransactionIsAbortedAfterTheRead() {
    CompletableFuture<Boolean> commit = new CompletableFuture<>();
    local.add(0, Map.of("f", held("f", commit)));

    assertThatThrownBy(() -> local.read("f", fleet -> commit.complete(false)))
        .isInstanceOf(FleetUnavailableException.class);
  }

  @Test
  void listsCommittedFleetsInOrderAndNoneThatHasYetToBegin() {
    CompletableFuture<Boolean> committed = CompletableFuture.completedFuture(true);
    local.add(0, Map.of("b", held("b", committed), "new", held("new", null)));
    local.add(1, Map.of("a", held("a", committed)));

    assertThat(local.readAll(Fleet::id)).containsExactly("a", "b");
    assertThat(local.read("new", Fleet::id)).isEmpty();
  }

  @Test
  void aTaskThatClosesLateDoesNotTakeItsSuccessorsFleets() {
    Map<String, HeldFleet> earlier = new HashMap<>();
    local.add(0, earlier);
    local.add(0, new HashMap<>());
    local.remove(0, earlier);

    assertThat(local.holds(0)).isTrue();
  }

  private static HeldFleet held(String id, CompletableFuture<Boolean> commit) {
    HeldFleet held = new HeldFleet(new Fleet(id), new WaitingEntries(null, id));
    held.commit = commit;
    return held;
  }
}
