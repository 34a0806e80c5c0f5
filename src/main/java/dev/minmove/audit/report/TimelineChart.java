package dev.minmove.audit.report;

import dev.minmove.audit.report.Timeline.Interval;
import dev.minmove.format.Text;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/** Draws a timeline as SVG: load, overloaded servers and moves, over one axis of time. */
final class TimelineChart {
  private static final double LEFT = 48;
  private static final double WIDTH = 900;
  private static final double LOAD_TOP = 12;
  private static final double LOAD_BOTTOM = 200;
  private static final double BAR_HEIGHT = 48;
  private static final double OVERLOADS_BOTTOM = 284;
  private static final double MOVES_BOTTOM = 368;

  /** A spike above this is cut off, rather than flattening everything else. */
  private static final double MAX_LOAD = 2;

  private static final int MAX_RESOURCES = 4;
  private static final int MAX_TICKS = 8;
  private static final List<Duration> TICK_STEPS =
      Stream.of(
              "1S", "2S", "5S", "15S", "30S", "1M", "2M", "5M", "15M", "30M", "1H", "3H", "6H",
              "12H")
          .map(step -> Duration.parse("PT" + step))
          .toList();

  private final Markup out;
  private final Timeline timeline;
  private final List<Interval> intervals;
  private final double column;
  private final double topLoad;

  TimelineChart(Markup out, Timeline timeline) {
    this.out = out;
    this.timeline = timeline;
    this.intervals = timeline.intervals();
    this.column = WIDTH / intervals.size();
    double peak = intervals.stream().mapToDouble(each -> each.fullestServer).max().orElse(0);
    this.topLoad = Math.min(MAX_LOAD, Math.max(1.1, peak * 1.03));
  }

  void draw() {
    List<String> resources = fullestResources();
    out.add("<figure><figcaption><b>Load</b><span class='key peak'>fullest server</span>");
    for (int i = 0; i < resources.size(); i++) {
      out.add("<span class='key r{}'>{}, whole fleet</span>", i, resources.get(i));
    }
    out.add("</figcaption><svg viewBox='0 0 960 396' role='img'")
        .add(" aria-label='Load, overloaded servers and moves over time'>\n");
    timeAxis();
    for (int percent = 0; percent <= 100 * topLoad; percent += topLoad > 1.5 ? 50 : 25) {
      rule(loadY(percent / 100.0), percent == 100 ? "limit" : "grid", percent + "%");
    }
    line("peak", each -> each.fullestServer);
    for (int i = 0; i < resources.size(); i++) {
      String resource = resources.get(i);
      line("r" + i, each -> each.load.getOrDefault(resource, 0.0));
    }
    bars("Overloaded servers", "over", OVERLOADS_BOTTOM, each -> each.overloadedServers);
    bars("Moves planned", "moves", MOVES_BOTTOM, each -> each.moves);
    tooltips();
    out.add("</svg></figure>\n");
  }

  private List<String> fullestResources() {
    Map<String, Double> peaks = new HashMap<>();
    intervals.forEach(
        each -> each.load.forEach((name, load) -> peaks.merge(name, load, Math::max)));
    return peaks.entrySet().stream()
        .sorted(
            Map.Entry.<String, Double>comparingByValue()
                .reversed()
                .thenComparing(Map.Entry.comparingByKey()))
        .limit(MAX_RESOURCES)
        .map(Map.Entry::getKey)
        .toList();
  }

  private void timeAxis() {
    long start = timeline.startOf(0).toEpochMilli();
    long span = timeline.startOf(intervals.size()).toEpochMilli() - start;
    Duration step =
        TICK_STEPS.stream()
            .filter(each -> span / each.toMillis() <= MAX_TICKS)
            .findFirst()
            .orElse(Duration.ofDays(1 + Duration.ofMillis(span / MAX_TICKS).toDays()));
    String pattern =
        step.toDays() > 0 ? "yyyy-MM-dd" : step.toHours() > 0 ? "MM-dd HH:mm" : "HH:mm:ss";
    DateTimeFormatter format =
        DateTimeFormatter.ofPattern(pattern, Locale.ROOT).withZone(ZoneOffset.UTC);
    long first = start + Math.floorMod(-start, step.toMillis());
    for (long tick = first; tick < start + span * 0.97; tick += step.toMillis()) {
      double x = LEFT + WIDTH * (tick - start) / span;
      out.add("<path class='grid' d='M{} {}V{}'/>", x, LOAD_TOP, LOAD_BOTTOM)
          .add("<path class='axis' d='M{} {}v5'/>", x, MOVES_BOTTOM)
          .add("<text class='mid' x='{}' y='{}'>", x, MOVES_BOTTOM + 20)
          .add("{}</text>\n", format.format(Instant.ofEpochMilli(tick)));
    }
  }

  private void rule(double y, String style, Object label) {
    out.add("<path class='{}' d='M{} {}h{}'/>", style, LEFT, y, WIDTH)
        .add("<text class='end' x='{}' y='{}'>{}</text>\n", LEFT - 8, y + 4, label);
  }

  /** Draws steps, not slopes: a load holds until the next reading. */
  private void line(String style, ToDoubleFunction<Interval> load) {
    out.add("<path class='line {}' d='", style);
    boolean begun = false;
    for (int i = 0; i < intervals.size(); i++) {
      if (!intervals.get(i).load.isEmpty()) {
        out.add(begun ? "H{}V{}" : "M{} {}", x(i), loadY(load.applyAsDouble(intervals.get(i))));
        begun = true;
      }
    }
    out.add(begun ? "H{}'/>\n" : "M{} 0'/>\n", LEFT + WIDTH);
  }

  private void bars(String title, String style, double bottom, ToLongFunction<Interval> count) {
    long top = Math.max(1, intervals.stream().mapToLong(count).max().orElse(0));
    out.add("<text class='title' x='{}' y='{}'>{}</text>", LEFT, bottom - BAR_HEIGHT - 8, title);
    rule(bottom - BAR_HEIGHT, "grid", top);
    rule(bottom, "axis", 0);
    double width = Math.min(24, column * 0.8);
    out.add("<path class='{}' d='", style);
    for (int i = 0; i < intervals.size(); i++) {
      long value = count.applyAsLong(intervals.get(i));
      if (value > 0) {
        double height = Math.max(1, BAR_HEIGHT * value / top);
        out.add("M{} {}v{}h{}V{}z", x(i), bottom, -height, width, bottom);
      }
    }
    out.add("'/>\n");
  }

  private void tooltips() {
    for (int i = 0; i < intervals.size(); i++) {
      Interval each = intervals.get(i);
      if (each.sampled) {
        out.add("<path class='hover' d='M{} 0v{}h{}V0z'>", x(i), MOVES_BOTTOM, column)
            .add("<title>{}&#10;fullest server {}%", timeline.startOf(i), 100 * each.fullestServer)
            .add("&#10;{} overloaded", Text.count(each.overloadedServers, "server"))
            .add("&#10;{} in {}", Text.count(each.moves, "move"), Text.count(each.plans, "plan"))
            .add("</title></path>\n");
      }
    }
  }

  private double x(int interval) {
    return LEFT + interval * column;
  }

  private double loadY(double load) {
    return LOAD_BOTTOM - (LOAD_BOTTOM - LOAD_TOP) * Math.min(1, load / topLoad);
  }
}
