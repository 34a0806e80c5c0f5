package dev.minmove.solver.waves;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.solver.Group;
import dev.minmove.solver.Job;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import dev.minmove.solver.ServerState;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.Ledger;
import dev.minmove.solver.model.Seat;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * Servers 0 and 1 share a rack. Job 0 is on server 0, job 1 on server 2, and job 2 on a DOWN one.
 */
class WavePlayerTest {
  private final Instance instance =
      new Instance(
          new Problem(
              List.of(
                  server("a1", ServerState.ACTIVE),
                  server("a2", ServerState.ACTIVE),
                  server("b1", ServerState.ACTIVE),
                  server("c1", ServerState.DOWN)),
              List.of(member("x", 3, "a1"), member("y", 4, "b1"), member("z", 1, "c1")),
              List.of(new Group("db").withMaxPer(Map.of("rack", 1)).withMaxMoving(1))));
  private final Ledger ledger = new Ledger(instance);
  private final WavePlayer player = new WavePlayer(ledger);
  private final Seat rack = instance.spreadSeats(0)[0];
  private final Seat moving = instance.movingSeats(0)[0];

  private static Server server(String id, ServerState state) {
    return new Server(id, Resources.of(10), state, Map.of("rack", id.substring(0, 1)));
  }

  private static Job member(String id, long load, String server) {
    return new Job(id, Resources.of(load), server).withGroups(List.of("db"));
  }

  private List<Long> room() {
    return IntStream.range(0, 4).mapToObj(server -> ledger.free(server, 0)).toList();
  }

  private List<Integer> membersInRack() {
    return IntStream.range(0, 4).mapToObj(server -> ledger.spread().members(rack, server)).toList();
  }

  @Test
  void aLiveMoveIsOnBothServersUntilItsWaveEnds() {
    player.play(SerialStep.move(1, 2, 1).in(1));

    assertThat(room()).containsExactly(7L, 6L, 6L, 9L);
    assertThat(membersInRack()).containsExactly(2, 2, 1, 1);
    assertThat(player.disturbed(moving)).isEqualTo(1);
    assertThat(player.place(1)).isEqualTo(2);

    player.reach(2);

    assertThat(room()).containsExactly(7L, 6L, 10L, 9L);
    assertThat(membersInRack()).containsExactly(2, 2, 0, 1);
    assertThat(player.disturbed(moving)).isZero();
    assertThat(player.place(1)).isEqualTo(1);
  }

  @Test
  void aMoveWithinARackKeepsOneSeat() {
    player.play(SerialStep.move(0, 0, 1).in(1));

    assertThat(membersInRack()).containsExactly(1, 1, 1, 1);
  }

  @Test
  void aStoppedJobIsDisturbedOnceFromItsStopToTheEndOfItsMove() {
    player.play(SerialStep.stop(0, 0, 1).in(1));
    player.reach(2);

    assertThat(room()).containsExactly(10L, 10L, 6L, 9L);
    assertThat(player.disturbed(moving)).isEqualTo(1);

    player.play(SerialStep.move(0, 0, 1).in(2));
    assertThat(player.disturbed(moving)).isEqualTo(1);

    player.reach(3);
    assertThat(room()).containsExactly(10L, 7L, 6L, 9L);
    assertThat(player.disturbed(moving)).isZero();
  }

  @Test
  void aJobOnADownServerIsNotDisturbedByItsMove() {
    player.play(SerialStep.move(2, 3, 1).in(1));

    assertThat(player.disturbed(moving)).isZero();
  }

  @Test
  void whatIsTakenBackLeavesNoTrace() {
    player.play(SerialStep.stop(0, 0, 1).in(1));
    player.play(SerialStep.move(1, 2, 0).in(1));
    player.cancelLatest();
    player.resume(0);

    assertThat(room()).containsExactly(7L, 10L, 6L, 9L);
    assertThat(player.disturbed(moving)).isZero();
    assertThat(player.running()).isEmpty();
  }

  @Test
  void rewindingRestoresTheLedgerAfterEndedWavesAndHolds() {
    player.play(SerialStep.stop(0, 0, 2).in(1));
    player.play(SerialStep.move(1, 2, 0).in(1));
    player.play(SerialStep.move(0, 0, 2).in(2));
    player.hold(SerialStep.move(2, 3, 1));
    assertThat(room()).containsExactly(6L, 9L, 7L, 9L);

    player.rewind();

    assertThat(room()).containsExactly(7L, 10L, 6L, 9L);
    assertThat(membersInRack()).containsExactly(1, 1, 1, 1);
    assertThat(IntStream.range(0, 4).map(ledger::jobs)).containsExactly(1, 0, 1, 1);
  }
}
