package dev.minmove.audit.replay;

import dev.minmove.fleet.output.Decision;
import dev.minmove.fleet.output.Plan;
import dev.minmove.fleet.view.FleetSummary;
import dev.minmove.format.json.Json;
import dev.minmove.format.table.Table;
import dev.minmove.format.value.Durations;
import dev.minmove.solver.Move;
import dev.minmove.solver.Status;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What a policy cost one fleet over a log, in figures that two policies can be compared by. */
public final class ReplaySummary {
  private final String fleet;
  private long events;
  private long plans;
  private long provedMinimal;
  private long moves;
  private long stops;
  private long spanMillis;
  private long overloadedMillis;
  private @Nullable FleetSummary last;

  ReplaySummary(String fleet) {
    this.fleet = fleet;
  }

  /** Counts one entry. The fleet is taken to have stayed as the entry before left it. */
  void add(Decision decision, FleetSummary after) {
    events++;
    // The clock is at the epoch until the log gives a time.
    if (last != null && !last.clock().equals(Instant.EPOCH)) {
      long millis = after.clock().toEpochMilli() - last.clock().toEpochMilli();
      spanMillis += millis;
      overloadedMillis += last.overloadedServers() > 0 ? millis : 0;
    }
    last = after;
    for (Plan plan : decision.plans()) {
      plans++;
      provedMinimal += plan.repair().status() == Status.OPTIMAL ? 1 : 0;
      for (Move move : plan.repair().moves()) {
        moves++;
        stops += move.stopWave() != null ? 1 : 0;
      }
    }
  }

  public String fleet() {
    return fleet;
  }

  /** Returns one line of JSON, without a break. */
  public String json() {
    return Json.text(
        out -> {
          out.writeStartObject();
          out.writeStringField("fleet", fleet);
          out.writeNumberField("events", events);
          out.writeNumberField("plans", plans);
          out.writeNumberField("provedMinimal", provedMinimal);
          out.writeNumberField("moves", moves);
          out.writeNumberField("stops", stops);
          out.writeNumberField("overloadedMillis", overloadedMillis);
          out.writeNumberField("spanMillis", spanMillis);
          out.writeEndObject();
        });
  }

  /** Returns a table with a row for each fleet. */
  public static String table(List<ReplaySummary> summaries) {
    Table table =
        new Table(
            "FLEET", "EVENTS", "PLANS", "PROVED MINIMAL", "MOVES", "STOPS", "TIME OVERLOADED");
    for (ReplaySummary row : summaries) {
      table.row(
          row.fleet,
          row.events,
          row.plans,
          row.provedMinimal,
          row.moves,
          row.stops,
          row.overloaded());
    }
    return table.toString();
  }

  private String overloaded() {
    return String.format(
        Locale.ROOT,
        "%s of %s (%.1f%%)",
        roughly(overloadedMillis),
        roughly(spanMillis),
        100.0 * overloadedMillis / Math.max(1, spanMillis));
  }

  /** Returns a length of time as in "26h 5m 10s", with milliseconds only below a second. */
  private static String roughly(long millis) {
    if (millis < 1000) {
      return Durations.format(Duration.ofMillis(millis));
    }
    String iso = Duration.ofSeconds(millis / 1000).toString();
    return iso.substring("PT".length()).replaceAll("([HM])(?=.)", "$1 ").toLowerCase(Locale.ROOT);
  }
}
