package dev.minmove.demo;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.fleet.Backstops;
import dev.minmove.fleet.Fleet;
import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.fleet.output.Decision;
import dev.minmove.fleet.output.Notice;
import dev.minmove.fleet.output.NoticeType;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Plays the demo against the real state machine, on simulated time. */
class SimulationTest {
  private static final long STEP_MILLIS = 100;

  private final Fleet fleet = new Fleet(Simulation.FLEET);
  private final Queue<Event> events = new ArrayDeque<>();
  private final List<NoticeType> notices = new ArrayList<>();
  private final StringBuilder text = new StringBuilder();
  private Simulation simulation;
  private long offset;
  private long clockMillis;

  private void start(long seed) {
    text.setLength(0);
    simulation = new Simulation(seed, events::add, text::append);
    simulation.start(offset > 0);
  }

  /** A decision reaches the simulation one step after its event, so that the two can cross. */
  private void play(Duration duration) {
    List<Decision> underWay = new ArrayList<>();
    for (long now = 0; now < duration.toMillis(); now += STEP_MILLIS) {
      simulation.advance(now);
      for (Decision decision : underWay) {
        decision.plans().forEach(simulation::receive);
        decision.notices().forEach(simulation::receive);
        decision.notices().stream().map(Notice::type).forEach(notices::add);
      }
      underWay.clear();
      clockMillis += STEP_MILLIS;
      for (Event event; (event = events.poll()) != null; ) {
        Instant arrival = Instant.ofEpochMilli(clockMillis);
        JournalEntry entry = new JournalEntry(event, arrival, JournalEntry.Origin.PRODUCER, false);
        underWay.add(fleet.apply(entry, offset++, Backstops.NEVER));
      }
    }
  }

  @Test
  void theFirstMinuteShowsFourScenesEachWithAPlan() {
    start(1);
    play(Duration.ofMinutes(1));

    assertThat(text.toString())
        .containsSubsequence("== Spike", "proved minimal", "== Failed move", " fails: ", " plan ")
        .containsSubsequence("== Drain", " plan ", "out of the rack", "== Scale-out")
        .containsSubsequence("== Scale-out", "Short of cpu", "The autoscaler adds", " plan ");
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2})
  void theStoryGoesOnAndTheAutomationKeepsItsContract(long seed) {
    start(seed);
    play(Duration.ofMinutes(5));

    assertThat(text.toString().lines().filter(line -> line.contains("switches off")))
        .hasSizeGreaterThanOrEqualTo(2);
    assertThat(notices)
        .doesNotContain(
            NoticeType.PLAN_EXPIRED, NoticeType.EVENT_REJECTED, NoticeType.SEARCH_FAILED);

    assertThat(simulation.truth().servers()).hasSizeBetween(4, 16);
  }

  @Test
  void aSecondDemoReplacesTheFleetOfTheFirst() {
    start(1);
    play(Duration.ofMinutes(1));
    start(1);
    play(Duration.ofSeconds(1));

    assertThat(fleet.snapshot().servers())
        .containsExactlyInAnyOrderElementsOf(simulation.truth().servers());
  }
}
