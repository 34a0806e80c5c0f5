package dev.minmove.audit.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.samskivert.mustache.Mustache;
import dev.minmove.audit.AuditResult;
import dev.minmove.audit.Check;
import dev.minmove.audit.FleetResult;
import dev.minmove.audit.Observer;
import dev.minmove.audit.history.DecidedEntry;
import dev.minmove.fleet.Fleet;
import dev.minmove.fleet.output.Plan;
import dev.minmove.format.Text;
import dev.minmove.format.table.Tables;
import dev.minmove.solver.Move;
import dev.minmove.solver.Status;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Gathers one self-contained page during an audit. Its size does not grow with the record. */
public final class HtmlReport implements Observer {
  private static final int MAX_CHARTS = 12;
  private static final int MAX_ROWS = 200;
  private static final int MAX_PLANS = 50;
  private static final int MAX_MOVES = 20;

  /** What the page shows of a plan. */
  private record PlanRow(
      String id,
      Instant time,
      String cause,
      String verdict,
      boolean minimal,
      String check,
      List<Move> moves,
      @Nullable String otherMoves) {}

  /** One line of the table of fleets. */
  private record FleetLine(FleetResult result, boolean good, long recomputed, long verified) {}

  /** A fleet's section, ready to be shown. */
  private record Shown(
      String fleet,
      Instant from,
      boolean differs,
      FleetSection section,
      Map<String, Object> chart,
      @Nullable String heading) {}

  @SuppressWarnings("UnusedVariable") // The template reads the fields.
  private static final class FleetSection {
    final Timeline timeline;
    final Deque<PlanRow> latest = new ArrayDeque<>();
    Instant end;
    long plans;
    long provedMinimal;
    long moves;
    long stops;

    FleetSection(Instant start) {
      timeline = new Timeline(start);
      end = start;
    }
  }

  private final Map<String, FleetSection> sections = new HashMap<>();
  private final @Nullable String job;

  /** Starts a report that lists every plan, or only those that move one job. */
  public HtmlReport(@Nullable String job) {
    this.job = job;
  }

  @Override
  public void passed(DecidedEntry step, Fleet fleet, Check check) {
    if (sections.size() == MAX_CHARTS && !sections.containsKey(fleet.id())) {
      return;
    }
    Instant clock = fleet.summary().clock();
    FleetSection section = sections.computeIfAbsent(fleet.id(), id -> new FleetSection(clock));
    section.end = clock;
    section.timeline.add(step, fleet);
    for (Plan plan : step.recorded().plans()) {
      section.plans++;
      section.provedMinimal += plan.repair().status() == Status.OPTIMAL ? 1 : 0;
      section.moves += plan.repair().moves().size();
      section.stops += plan.repair().moves().stream().filter(m -> m.stopWave() != null).count();
      list(plan, check, section.latest);
    }
  }

  private void list(Plan plan, Check check, Deque<PlanRow> latest) {
    List<Move> all = plan.repair().moves();
    List<Move> shown =
        all.stream()
            .filter(move -> job == null || move.job().equals(job))
            .limit(MAX_MOVES)
            .toList();
    int others = all.size() - shown.size();
    if (job == null || !shown.isEmpty()) {
      latest.addFirst(
          new PlanRow(
              plan.id(),
              plan.time(),
              plan.cause().summary(),
              Tables.verdict(plan.repair()),
              plan.repair().status() == Status.OPTIMAL,
              check.name().toLowerCase(Locale.ROOT),
              shown,
              others == 0 ? null : Text.count(others, "other move")));
    }
    if (latest.size() > MAX_PLANS) {
      latest.removeLast();
    }
  }

  /** Returns the page for an audit of {@code source} that has ended. */
  public String render(String source, AuditResult result, String digest) {
    List<FleetResult> fleets = result.fleets();
    Map<String, Object> page = new HashMap<>();
    page.put("source", source);
    page.put("engine", Fleet.ENGINE_VERSION);
    page.put("agrees", result.agrees());
    page.put("verdict", result.verdict());
    page.put("remarks", result.remarks().stream().limit(MAX_ROWS).toList());
    page.put("digest", digest);
    page.put("recomputedMeans", Check.RECOMPUTED.description());
    page.put("verifiedMeans", Check.VERIFIED.description());
    page.put("fleets", fleets.size());
    page.put("tooMany", fleets.size() > MAX_CHARTS);
    page.put("totals", fleets.stream().limit(MAX_ROWS).map(HtmlReport::totals).toList());
    page.put("sections", fleets.stream().flatMap(fleet -> shown(fleet).stream()).toList());
    return Mustache.compiler()
        .withLoader(HtmlReport::resource)
        .withFormatter(HtmlReport::text)
        .nullValue("–")
        .compile(resource("report.mustache"))
        .execute(page);
  }

  private static FleetLine totals(FleetResult fleet) {
    return new FleetLine(
        fleet,
        fleet.difference() == null,
        fleet.plans(Check.RECOMPUTED),
        fleet.plans(Check.VERIFIED));
  }

  private Optional<Shown> shown(FleetResult fleet) {
    return Optional.ofNullable(sections.get(fleet.fleet()))
        .map(
            section ->
                new Shown(
                    fleet.fleet(),
                    section.timeline.startOf(0),
                    fleet.difference() != null,
                    section,
                    new TimelineChart(section.timeline).shapes(),
                    section.latest.isEmpty()
                        ? null
                        : "Latest "
                            + Text.count(section.latest.size(), "plan")
                            + (job == null ? "" : " to move " + job)));
  }

  /** Spells a value for the page. The template engine escapes it afterwards. */
  private static String text(Object value) {
    if (value instanceof Double coordinate) {
      return String.format(Locale.ROOT, "%.1f", coordinate);
    } else if (value instanceof Long count) {
      return String.format(Locale.ROOT, "%,d", count);
    } else if (value instanceof Instant time) {
      return time.truncatedTo(ChronoUnit.SECONDS).toString().replace('T', ' ').replace("Z", "");
    }
    return Text.printable(value.toString());
  }

  private static Reader resource(String name) {
    try (InputStream in = HtmlReport.class.getResourceAsStream(name)) {
      return new StringReader(new String(Objects.requireNonNull(in).readAllBytes(), UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
