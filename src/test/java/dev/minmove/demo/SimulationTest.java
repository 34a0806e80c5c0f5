package dev.minmove.demo;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.connect.executor.ExecutorMemory;
import dev.minmove.connect.executor.PlanExecutor;
import dev.minmove.connect.health.ConnectionHealth;
import dev.minmove.connect.health.ConnectionStatus;
import dev.minmove.connect.settings.Redactor;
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
  private final List<JournalEntry> journal = new ArrayList<>();
  private Simulation simulation;
  private PlanExecutor executor;
  private int lagSteps = 1;
  private long longestDisagreementMillis;

  private void start(long seed) {
    simulation = new Simulation(fleet.id(), seed, events::add, text::append);
    simulation.start();
    executor =
        new PlanExecutor(
            simulation.executor(),
            new ExecutorMemory(fleet.id()),
            Runnable::run,
            (reports, records) -> events.addAll(reports),
            new ConnectionHealth(
                fleet.id(), ConnectionStatus.Role.EXECUTOR, "demo", "demo", new Redactor()));
  }

  /** A decision reaches the simulation some steps after its event, so that the two can cross. */
  private void play(Duration duration) {
    Queue<List<Decision>> underWay = new ArrayDeque<>(Collections.nCopies(lagSteps, List.of()));
    long agreedMillis = 0;
    for (long now = 0; now < duration.toMillis(); now += STEP_MILLIS) {
      simulation.advance(now);
      Instant arrival = Instant.ofEpochMilli(now);
      for (Decision decision : underWay.remove()) {
        decision.plans().forEach(simulation::receive);
        decision.plans().forEach(plan -> executor.receive(plan, arrival));
        decision.notices().forEach(simulation::receive);
        decision.notices().stream().map(Notice::type).forEach(notices::add);
      }
      execute(arrival);
      List<Decision> decisions = new ArrayList<>();
      for (Event event; (event = events.poll()) != null; ) {
        JournalEntry entry = new JournalEntry(event, arrival, JournalEntry.Origin.PRODUCER, false);
        decisions.add(fleet.apply(entry, journal.size(), Backstops.NEVER));
        journal.add(entry);
      }
      underWay.add(decisions);
      agreedMillis =
          places(fleet.snapshot()).equals(places(simulation.truth())) ? now : agreedMillis;
      longestDisagreementMillis = Math.max(longestDisagreementMillis, now - agreedMillis);
    }
  }

  private void execute(Instant now) {
    long after = executor.listensAfter(now).orElse(journal.size());
    for (int offset = (int) after + 1; offset < journal.size(); offset++) {
      executor.hear(journal.get(offset), offset, now);
    }
    executor.advance(now);
  }

  private static List<String> places(Problem problem) {
    return problem.jobs().stream().map(job -> job.id() + " on " + job.server()).sorted().toList();
  }

  @Test
  void theFirstMinutesShowFiveScenesEachWithAPlan() {
    start(1);
    play(Duration.ofSeconds(100));

    assertThat(text.toString())
        .containsSubsequence("== Spike", "proved minimal", "== Failed move", " fails: ", " plan ")
        .containsSubsequence("== Rack failure", " plan ", ".shop.example", "has power again")
        .containsSubsequence("== Drain", " plan ", "out of the rack", "== Scale-out")
        .containsSubsequence("== Scale-out", "Short of cpu", "The autoscaler adds", " plan ");
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2})
  void theStoryGoesOnAndTheExecutorKeepsItsContract(long seed) {
    start(seed);
    play(Duration.ofMinutes(6));

    assertThat(text.toString().lines().filter(line -> line.contains("switches off")))
        .hasSizeGreaterThanOrEqualTo(2);
    assertThat(notices)
        .doesNotContain(
            NoticeType.PLAN_EXPIRED, NoticeType.EVENT_REJECTED, NoticeType.SEARCH_FAILED);

    assertThat(text.toString().lines().filter(line -> line.contains("has power again")))
        .hasSizeGreaterThanOrEqualTo(2)
        .allMatch(line -> line.matches(".* racks (\\w), (?!\\1)(\\w), (?!\\2)\\w\\."));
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
