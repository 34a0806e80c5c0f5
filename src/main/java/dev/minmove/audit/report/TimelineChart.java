package dev.minmove.audit.report;

import dev.minmove.audit.report.Timeline.Interval;
import dev.minmove.format.Text;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/**
 * Lays a timeline out for {@code timeline.mustache}: load, overloaded servers and moves, over one
 * axis of time.
 */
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

  private record TimeLabel(double x, String label) {}

  /** A horizontal line with a label at its left. */
  private record GridLine(double y, String style, String label) {}

  private record LoadLine(String style, String label, String path) {}

  private record Bars(String style, String label, double top, String path) {}

  private record Tooltip(
      double x, String time, double percent, String servers, String moves, String plans) {}

  private final List<GridLine> levels = new ArrayList<>();
  private final Timeline timeline;
  private final List<Interval> intervals;
  private final double column;
  private final double topLoad;

  TimelineChart(Timeline timeline) {
    this.timeline = timeline;
    this.intervals = timeline.intervals();
    this.column = WIDTH / intervals.size();
    double peak = intervals.stream().mapToDouble(each -> each.fullestServer).max().orElse(0);
    this.topLoad = Math.min(MAX_LOAD, Math.max(1.1, peak * 1.03));
  }

  /** Returns all that the template draws, by the names that it uses. To be called once. */
  Map<String, Object> shapes() {
    for (int percent = 0; percent <= 100 * topLoad; percent += topLoad > 1.5 ? 50 : 25) {
      levels.add(
          new GridLine(loadY(percent / 100.0), percent == 100 ? "limit" : "grid", percent + "%"));
    }
    List<LoadLine> lines = new ArrayList<>();
    lines.add(line("peak", "fullest server", each -> each.fullestServer));
    for (String resource : fullestResources()) {
      lines.add(
          line(
              "r" + (lines.size() - 1),
              resource + ", whole fleet",
              each -> each.load.getOrDefault(resource, 0.0)));
    }
    List<Bars> bars =
        List.of(
            bars("Overloaded servers", "over", OVERLOADS_BOTTOM, each -> each.overloadedServers),
            bars("Moves planned", "moves", MOVES_BOTTOM, each -> each.moves));
    return Map.ofEntries(
        Map.entry("left", LEFT),
        Map.entry("width", WIDTH),
        Map.entry("column", column),
        Map.entry("loadTop", LOAD_TOP),
        Map.entry("loadBottom", LOAD_BOTTOM),
        Map.entry("bottom", MOVES_BOTTOM),
        Map.entry("ticks", timeAxis()),
        Map.entry("levels", levels),
        Map.entry("lines", lines),
        Map.entry("bars", bars),
        Map.entry("tooltips", tooltips()));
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

  private List<TimeLabel> timeAxis() {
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
    List<TimeLabel> ticks = new ArrayList<>();
    for (long tick = first; tick < start + span * 0.97; tick += step.toMillis()) {
      ticks.add(
          new TimeLabel(
              LEFT + WIDTH * (tick - start) / span, format.format(Instant.ofEpochMilli(tick))));
    }
    return ticks;
  }

  /** Draws steps, not slopes: a load holds until the next reading. */
  private LoadLine line(String style, String label, ToDoubleFunction<Interval> load) {
    StringBuilder path = new StringBuilder();
    for (int i = 0; i < intervals.size(); i++) {
      if (!intervals.get(i).load.isEmpty()) {
        double y = loadY(load.applyAsDouble(intervals.get(i)));
        path.append(
            String.format(Locale.ROOT, path.isEmpty() ? "M%.1f %.1f" : "H%.1fV%.1f", x(i), y));
      }
    }
    return new LoadLine(style, label, path.isEmpty() ? "" : path + "H" + (LEFT + WIDTH));
  }

  private Bars bars(String title, String style, double bottom, ToLongFunction<Interval> count) {
    long top = Math.max(1, intervals.stream().mapToLong(count).max().orElse(0));
    levels.add(new GridLine(bottom - BAR_HEIGHT, "grid", String.format(Locale.ROOT, "%,d", top)));
    levels.add(new GridLine(bottom, "axis", "0"));
    double width = Math.min(24, column * 0.8);
    StringBuilder path = new StringBuilder();
    for (int i = 0; i < intervals.size(); i++) {
      long value = count.applyAsLong(intervals.get(i));
      if (value > 0) {
        double height = Math.max(1, BAR_HEIGHT * value / top);
        path.append(
            String.format(
                Locale.ROOT, "M%.1f %.1fv%.1fh%.1fV%.1fz", x(i), bottom, -height, width, bottom));
      }
    }
    return new Bars(style, title, bottom - BAR_HEIGHT, path.toString());
  }

  private List<Tooltip> tooltips() {
    List<Tooltip> tooltips = new ArrayList<>();
    for (int i = 0; i < intervals.size(); i++) {
      Interval each = intervals.get(i);
      if (each.sampled) {
        tooltips.add(
            new Tooltip(
                x(i),
                timeline.startOf(i).toString(),
                100 * each.fullestServer,
                Text.count(each.overloadedServers, "server"),
                Text.count(each.moves, "move"),
                Text.count(each.plans, "plan")));
      }
    }
    return tooltips;
  }

  private double x(int interval) {
    return LEFT + interval * column;
  }

  private double loadY(double load) {
    return LOAD_BOTTOM - (LOAD_BOTTOM - LOAD_TOP) * Math.min(1, load / topLoad);
  }
}
