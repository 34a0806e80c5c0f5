package dev.minmove.web.metrics;

import dev.minmove.fleet.view.FleetSummary;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BinaryOperator;
import java.util.function.ToDoubleFunction;

/** The state of the fleets that this instance holds. */
final class FleetGauges {
  /** The fleets beyond this many share one series. */
  static final int MOST_NAMED = 200;

  private static final String OTHER = "_other";

  /** A fleet whose value is NaN has no series. */
  private record Measure(
      MultiGauge gauge, ToDoubleFunction<FleetSummary> value, BinaryOperator<Double> combine) {}

  private final MeterRegistry registry;
  private final InstantSource clock;
  private final List<Measure> measures = new ArrayList<>();
  private final AtomicInteger held = new AtomicInteger();

  FleetGauges(MeterRegistry registry, InstantSource clock) {
    this.registry = registry;
    this.clock = clock;
    Gauge.builder("minmove.fleets", held::get)
        .description("Fleets that this instance holds")
        .register(registry);
    sum("servers", "Servers", FleetSummary::servers);
    sum("jobs", "Jobs", FleetSummary::jobs);
    sum("overloaded.servers", "Servers above capacity now", FleetSummary::overloadedServers);
    sum("broken.groups", "Groups that the jobs break now", FleetSummary::brokenGroups);
    sum("unresolved", "Servers and jobs that no plan repairs", FleetSummary::unresolved);
    sum(
        "plans.awaiting.approval",
        "Plans that wait for approval",
        fleet -> fleet.awaitingApproval() == null ? 0 : 1);
    add("active.plan.age.seconds", "Age of the active plan; 0 if none", this::planAge, Math::max);
    add(
        "survives",
        "0 if there is a loss that the fleet would not survive",
        FleetGauges::survives,
        Math::min);
  }

  /** Takes the fleets in order of id, and drops the series of those that have left. */
  void update(List<FleetSummary> fleets) {
    held.set(fleets.size());
    for (Measure measure : measures) {
      Map<String, Double> values = new LinkedHashMap<>();
      for (int i = 0; i < fleets.size(); i++) {
        FleetSummary fleet = fleets.get(i);
        double value = measure.value.applyAsDouble(fleet);
        if (!Double.isNaN(value)) {
          values.merge(i < MOST_NAMED ? fleet.fleet() : OTHER, value, measure.combine);
        }
      }
      List<MultiGauge.Row<?>> rows = new ArrayList<>();
      values.forEach((fleet, value) -> rows.add(MultiGauge.Row.of(Tags.of("fleet", fleet), value)));
      measure.gauge.register(rows, true);
    }
  }

  private double planAge(FleetSummary fleet) {
    Instant since = fleet.activeSince();
    return since == null ? 0 : Metrics.secondsSince(since, clock);
  }

  private static double survives(FleetSummary fleet) {
    return fleet.losses() < 0 ? Double.NaN : fleet.losses() == 0 ? 1 : 0;
  }

  private void sum(String name, String help, ToDoubleFunction<FleetSummary> value) {
    add(name, help, value, Double::sum);
  }

  private void add(
      String name,
      String help,
      ToDoubleFunction<FleetSummary> value,
      BinaryOperator<Double> combine) {
    MultiGauge gauge = MultiGauge.builder("minmove." + name).description(help).register(registry);
    measures.add(new Measure(gauge, value, combine));
  }
}
