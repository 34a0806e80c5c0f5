package dev.minmove.kafka.stream;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.fleet.Fleet;
import java.util.List;
import org.junit.jupiter.api.Test;

class SearchSchedulerTest {
  private static final long MILLISECOND = 1_000_000;

  private long nanos;
  private final SearchScheduler turns = new SearchScheduler(() -> nanos);
  private final HeldFleet one = held("one");
  private final HeldFleet other = held("other");

  @Test
  void aTransactionThatHasHadItsShareTakesNothingMoreUntilItCommits() {
    assertThat(turns.applied(one, 150 * MILLISECOND, false)).isFalse();
    assertThat(turns.mayApply(other)).isTrue();
    assertThat(turns.applied(one, 150 * MILLISECOND, false)).isTrue();
    assertThat(turns.mayApply(other)).isFalse();

    turns.committing(() -> {});
    assertThat(turns.mayApply(other)).isTrue();
  }

  @Test
  void plansThatComeFasterThanCommitsShareThem() {
    assertThat(turns.mayCommitEarly()).isTrue();
    turns.committing(() -> {});
    nanos += 100 * MILLISECOND;
    turns.committed();

    nanos += 899 * MILLISECOND;
    assertThat(turns.mayCommitEarly()).isFalse();
    nanos += MILLISECOND;
    assertThat(turns.mayCommitEarly()).isTrue();
    assertThat(turns.mayCommitEarly()).isFalse();
  }

  @Test
  void slowFleetsPauseAndThenAlternate() {
    searchSlowly(one);
    searchSlowly(other);
    assertThat(turns.mayApply(one)).isFalse();
    assertThat(turns.mayApply(held("quick"))).isTrue();

    nanos += 100 * MILLISECOND;
    assertThat(List.of(turns.mayApply(one), turns.mayApply(other))).containsExactly(true, false);
    searchSlowly(one);
    nanos += 100 * MILLISECOND;
    assertThat(List.of(turns.mayApply(one), turns.mayApply(other))).containsExactly(false, true);
  }

  @Test
  void aQuickSearchMakesAFleetQuickAgain() {
    searchSlowly(one);
    turns.applied(one, MILLISECOND, true);

    assertThat(turns.mayApply(one)).isTrue();
  }

  private void searchSlowly(HeldFleet fleet) {
    assertThat(turns.applied(fleet, 400 * MILLISECOND, true)).isTrue();
    turns.join(fleet);
    turns.committing(() -> {});
  }

  private static HeldFleet held(String id) {
    return new HeldFleet(new Fleet(id), new WaitingEntries(null, id));
  }
}
