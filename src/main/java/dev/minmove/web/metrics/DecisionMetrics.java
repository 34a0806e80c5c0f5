package dev.minmove.web.metrics;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;

import dev.minmove.fleet.event.EventType;
import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.fleet.output.Decision;
import dev.minmove.fleet.output.Notice;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.fleet.output.Plan;
import dev.minmove.kafka.stream.StreamListener;
import dev.minmove.solver.Move;
import dev.minmove.solver.Repair;
import dev.minmove.solver.Status;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import jakarta.inject.Singleton;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/** Counts what the stream takes in and decides. Every series exists from the start, at zero. */
@Singleton
final class DecisionMetrics implements StreamListener {
  private enum CountedStage {
    INTAKE,
    FLEET
  }

  private enum MoveKind {
    LIVE,
    STOP,
    PLACE
  }

  /** The notices that only a search leads to. */
  private static final Set<NoticeType> SEARCH_RESULTS =
      EnumSet.of(
          NoticeType.PLAN_AWAITING_APPROVAL,
          NoticeType.PLAN_SHADOWED,
          NoticeType.UNREPAIRABLE,
          NoticeType.SEARCH_CUT,
          NoticeType.SEARCH_FAILED);

  /** A counter for each constant of an enum. */
  private record Counters<E>(Map<E, Counter> byConstant) {
    void count(E constant) {
      requireNonNull(byConstant.get(constant)).increment();
    }
  }

  private final MeterRegistry registry;
  private final Counters<EventType> events;
  private final Counters<CountedStage> rejected;
  private final Counters<Status> plans;
  private final Counters<MoveKind> moves;
  private final Counters<NoticeType> notices;
  private final Timer searches;
  private final DistributionSummary gaps;

  DecisionMetrics(Metrics metrics) {
    registry = metrics.registry();
    events =
        counters(
            "events",
            "Events from producers that reached a fleet",
            "type",
            EventType.values(),
            EventType::wireName);
    rejected =
        counters(
            "rejected.events",
            "Events that were turned away",
            "stage",
            CountedStage.values(),
            DecisionMetrics::lowerCase);
    plans = counters("plans", "Plans published", "status", Status.values(), Status::name);
    moves =
        counters(
            "moves",
            "Moves in published plans",
            "kind",
            MoveKind.values(),
            DecisionMetrics::lowerCase);
    notices =
        counters("notices", "Notices published", "type", NoticeType.values(), NoticeType::name);
    searches =
        Timer.builder("minmove.search")
            .description("Time taken by decisions that searched for a repair")
            .serviceLevelObjectives(
                Metrics.bucketsInMillis(1, 5, 10, 25, 50, 100, 250, 500, 1000, 2500, 5000, 10_000))
            .register(registry);
    gaps =
        DistributionSummary.builder("minmove.plan.gap.ratio")
            .description("(cost - lower bound) / cost of published full repairs")
            .serviceLevelObjectives(0.001, 0.01, 0.02, 0.05, 0.1, 0.25, 0.5)
            .register(registry);
  }

  @Override
  public void applied(JournalEntry entry, Decision decision, long elapsedNanos) {
    EventType type = entry.event().change().type();
    if (entry.origin() == JournalEntry.Origin.PRODUCER) {
      events.count(type);
    }
    // An approval publishes what an earlier search found.
    boolean searched = !decision.plans().isEmpty() && type != EventType.PLAN_APPROVED;
    for (Plan plan : decision.plans()) {
      count(plan.repair());
    }
    for (Notice notice : decision.notices()) {
      notices.count(notice.type());
      searched |= SEARCH_RESULTS.contains(notice.type());
      if (notice.type() == NoticeType.EVENT_REJECTED) {
        rejected.count(CountedStage.FLEET);
      }
    }
    if (searched) {
      searches.record(elapsedNanos, TimeUnit.NANOSECONDS);
    }
  }

  @Override
  public void rejected(String reason) {
    rejected.count(CountedStage.INTAKE);
  }

  private void count(Repair repair) {
    plans.count(repair.status());
    for (Move move : repair.moves()) {
      moves.count(
          move.from() == null
              ? MoveKind.PLACE
              : move.stopWave() == null ? MoveKind.LIVE : MoveKind.STOP);
    }
    if (repair.status().repairsEverything() && repair.cost() > 0) {
      gaps.record((double) (repair.cost() - repair.lowerBound()) / repair.cost());
    }
  }

  private <E> Counters<E> counters(
      String name, String help, String label, E[] constants, Function<E, String> value) {
    return new Counters<E>(
        Arrays.stream(constants)
            .collect(
                toMap(
                    constant -> constant,
                    constant ->
                        Counter.builder("minmove." + name)
                            .description(help)
                            .tag(label, value.apply(constant))
                            .register(registry))));
  }

  private static String lowerCase(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
