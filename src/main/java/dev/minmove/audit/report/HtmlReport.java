package dev.minmove.audit.report;

import static java.nio.charset.StandardCharsets.UTF_8;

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
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Gathers one self-contained page during an audit. Its size does not grow with the record. */
public final class HtmlReport implements Observer {
  private static final int MAX_CHARTS = 12;
  private static final int MAX_ROWS = 200;
  private static final int MAX_PLANS = 50;
  private static final int MAX_MOVES = 20;

  /** What the page shows of a plan. */
  private record Row(
      String id,
      Instant time,
      String cause,
      String verdict,
      Status status,
      Check check,
      List<Move> moves,
      int moreMoves) {}

  private static final class Section {
    final Timeline timeline;
    final Deque<Row> latest = new ArrayDeque<>();
    Instant end;
    long plans;
    long provedMinimal;
    long moves;
    long stops;

    Section(Instant start) {
      timeline = new Timeline(start);
      end = start;
    }
  }

  private final Map<String, Section> sections = new HashMap<>();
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
    Section section = sections.computeIfAbsent(fleet.id(), id -> new Section(clock));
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

  private void list(Plan plan, Check check, Deque<Row> latest) {
    List<Move> all = plan.repair().moves();
    List<Move> shown =
        all.stream()
            .filter(move -> job == null || move.job().equals(job))
            .limit(MAX_MOVES)
            .toList();
    if (job == null || !shown.isEmpty()) {
      latest.addFirst(
          new Row(
              plan.id(),
              plan.time(),
              plan.cause().summary(),
              Tables.verdict(plan.repair()),
              plan.repair().status(),
              check,
              shown,
              all.size() - shown.size()));
    }
    if (latest.size() > MAX_PLANS) {
      latest.removeLast();
    }
  }

  /** Returns the page for an audit of {@code source} that has ended. */
  public String render(String source, AuditResult result) {
    Markup out = new Markup();
    out.add(
            """
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>minmove audit: {}</title><style>
            """,
            source)
        .add(style())
        .add("</style></head><body><header><h1>minmove <span>audit</span></h1>")
        .add(
            "<p>{} · audited by engine {} · times in UTC</p></header>",
            source,
            Fleet.ENGINE_VERSION)
        .add("<main><section class='verdict {}'>", result.agrees() ? "agrees" : "differs")
        .add("<p><b>{}</b></p>", result.verdict());
    result.remarks().stream().limit(MAX_ROWS).forEach(remark -> out.add("<p>{}</p>", remark));
    out.add("</section>\n");
    totals(out, result.fleets());
    for (FleetResult fleet : result.fleets()) {
      Section section = sections.get(fleet.fleet());
      if (section != null) {
        fleet(out, fleet, section);
      }
    }
    return out.add("</main></body></html>\n").toString();
  }

  private void totals(Markup out, List<FleetResult> fleets) {
    out.add("<section><div class='scroll'><table class='totals'><tr><th>Fleet<th>Result<th>Events")
        .add("<th>Plans recomputed<th>Plans verified<th>Searches cut<th>Backlog events\n");
    for (FleetResult fleet : fleets.subList(0, Math.min(MAX_ROWS, fleets.size()))) {
      boolean agrees = fleet.difference() == null;
      out.add(
              "<tr><td>{}<td class='{}'>{}",
              fleet.fleet(),
              agrees ? "good" : "bad",
              agrees ? "✓ agrees" : "✗ differs")
          .add(
              "<td>{}<td>{}<td>{}",
              fleet.entries(),
              fleet.plans(Check.RECOMPUTED),
              fleet.plans(Check.VERIFIED))
          .add("<td>{}<td>{}\n", fleet.searchesCut(), fleet.backlogEntries());
    }
    out.add(
            "</table></div><p class='note'>A plan of this engine version is {}.",
            Check.RECOMPUTED.description())
        .add(" A plan of another is {}.", Check.VERIFIED.description());
    if (fleets.size() > MAX_CHARTS) {
      out.add(" Of {} fleets, this page lists {}", fleets.size(), Math.min(MAX_ROWS, fleets.size()))
          .add(" and draws {}; <code>--fleet</code> picks any one.", sections.size());
    }
    out.add("</p></section>\n");
  }

  private void fleet(Markup out, FleetResult fleet, Section section) {
    out.add("<section><h2>{}</h2>", fleet.fleet())
        .add("<p class='note'>{} to {}", time(section.timeline.startOf(0)), time(section.end))
        .add(fleet.difference() == null ? "</p>" : ", where the record starts to differ</p>")
        .add("<dl><div><dt>Plans<dd>{}</div>", section.plans)
        .add("<div><dt>Proved minimal<dd>{}</div>", section.provedMinimal)
        .add(
            "<div><dt>Moves<dd>{}</div><div><dt>Stops<dd>{}</div></dl>\n",
            section.moves,
            section.stops);
    new TimelineChart(out, section.timeline).draw();
    if (!section.latest.isEmpty()) {
      out.add("<h3>Latest {}", Text.count(section.latest.size(), "plan"))
          .add("{}</h3>\n", job == null ? "" : " to move " + job);
      section.latest.forEach(row -> plan(out, row));
    }
    out.add("</section>\n");
  }

  private static void plan(Markup out, Row plan) {
    out.add("<details><summary><b>{}</b><time>{}</time>", plan.id(), time(plan.time()))
        .add(
            "<span class='{}'>{}</span>",
            plan.status() == Status.OPTIMAL ? "" : "warn",
            plan.verdict())
        .add("<i>{}</i></summary>", plan.check() == Check.RECOMPUTED ? "recomputed" : "verified")
        .add(
            "<p>{}</p><div class='scroll'><table><tr><th>Wave<th>Job<th>From<th>To<th>Stopped in wave",
            plan.cause());
    for (Move move : plan.moves()) {
      out.add(
          "<tr><td>{}<td>{}<td>{}<td>{}<td>{}",
          move.wave(),
          move.job(),
          move.from(),
          move.to(),
          move.stopWave());
    }
    out.add("</table></div>");
    if (plan.moreMoves() > 0) {
      out.add("<p class='note'>And {}.</p>", Text.count(plan.moreMoves(), "other move"));
    }
    out.add("</details>\n");
  }

  private static String time(Instant time) {
    return time.truncatedTo(ChronoUnit.SECONDS).toString().replace('T', ' ').replace("Z", "");
  }

  private static String style() {
    try (InputStream in = HtmlReport.class.getResourceAsStream("report.css")) {
      return new String(Objects.requireNonNull(in).readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
