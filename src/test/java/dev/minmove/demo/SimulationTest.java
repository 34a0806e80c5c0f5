package dev.minmove.demo;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.fleet.Backstops;
import dev.minmove.fleet.Fleet;
import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.fleet.output.Decision;
import dev.minmove.fleet.output.Notice;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.solver.Problem;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Plays the demo against the real state machine, on simulated time. */
class SimulationTest {
  private static final long STEP_MILLIS = 100;

  private final Fleet fleet = new Fleet("hosting");
  private final Queue<Event> events = new ArrayDeque<>();
  private final List<NoticeType> notices = new ArrayList<>();
  private final StringBuilder text = new StringBuilder();
  private Simulation simulation;
  private long offset;
  private int lagSteps = 1;
  private long longestDisagreementMillis;

  private void start(long seed) {
    simulation = new Simulation(fleet.id(), seed, events::add, text::append);
    simulation.start();
  }

  /** A decision reaches the simulation some steps after its event, so that the two can cross. */
  private void play(Duration duration) {
    Queue<List<Decision>> underWay = new ArrayDeque<>(Collections.nCopies(lagSteps, List.of()));
    long agreedMillis = 0;
    for (long now = 0; now < duration.toMillis(); now += STEP_MILLIS) {
      simulation.advance(now);
      for (Decision decision : underWay.remove()) {
        decision.plans().forEach(simulation::receive);
        decision.notices().forEach(simulation::receive);
        decision.notices().stream().map(Notice::type).forEach(notices::add);
      }
      List<Decision> decisions = new ArrayList<>();
      for (Event event; (event = events.poll()) != null; ) {
        Instant arrival = Instant.ofEpochMilli(now);
        JournalEntry entry = new JournalEntry(event, arrival, JournalEntry.Origin.PRODUCER, false);
        decisions.add(fleet.apply(entry, offset++, Backstops.NEVER));
      }
      underWay.add(decisions);
      agreedMillis =
          places(fleet.snapshot()).equals(places(simulation.truth())) ? now : agreedMillis;
      longestDisagreementMillis = Math.max(longestDisagreementMillis, now - agreedMillis);
    }
  }

  private static List<String> places(Problem problem) {
    return problem.jobs().stream().map(job -> job.id() + " on " + job.server()).sorted().toList();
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

  /** Slow decisions cross with the automation's waves far more often. */
  @Test
  void theDaemonKnowsWhereEachSiteIsEvenWhenItsDecisionsComeLate() {
    lagSteps = 25;
    start(4);
    play(Duration.ofMinutes(4));

    assertThat(longestDisagreementMillis).isLessThan(20_000);
  }
}
