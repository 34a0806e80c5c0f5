package dev.minmove.web.api;

import dev.minmove.fleet.event.Event;
import dev.minmove.format.draft.EventDraft;
import dev.minmove.format.file.EventLog;
import dev.minmove.format.file.Snapshots;
import dev.minmove.format.platform.GuestSizing;
import dev.minmove.format.text.InputOptions;
import dev.minmove.format.text.Source;
import dev.minmove.format.value.DecimalMark;
import dev.minmove.format.value.Vocabulary;
import dev.minmove.solver.Problem;
import dev.minmove.web.http.Bodies;
import dev.minmove.web.http.Query;
import io.micronaut.http.HttpRequest;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A body, read as the commands read a file. What they would print as warnings goes in the reply.
 */
final class PostedInput {
  private static final List<String> PARAMETERS =
      List.of("loads", "cpuOvercommit", "resources", "decimalMark");
  private static final Vocabulary<DecimalMark> MARKS =
      new Vocabulary<>(
          "decimal mark",
          List.of(DecimalMark.POINT, DecimalMark.COMMA),
          mark -> mark.name().toLowerCase(Locale.ROOT));
  private static final int MOST_WARNINGS = 100;

  private final HttpRequest<?> request;
  private final Query query;
  private final InputOptions options;
  private final Set<String> warnings = new LinkedHashSet<>();

  /** Takes the route's own parameters, and those that say how to read a table or an export. */
  PostedInput(HttpRequest<?> request, String... parameters) {
    this.request = request;
    query =
        Query.of(
            request,
            Stream.concat(Stream.of(parameters), PARAMETERS.stream()).toArray(String[]::new));
    options =
        new InputOptions(null, query.value("decimalMark", MARKS::parse), this::warn)
            .withSizing(
                new GuestSizing(
                    query.value("loads", GuestSizing::isAllocated, false),
                    query.value("cpuOvercommit", GuestSizing::factor)))
            .withResources(
                query.value("resources", names -> List.of(names.split(",", -1)), List.of()));
  }

  Query query() {
    return query;
  }

  /**
   * Reads all the events, so that a fault in any of them comes before the first write. Those that
   * name no fleet get the one given, and those that name no source that of the query.
   */
  List<Event> events(@Nullable String fleet) {
    String source = query.text("source");
    List<Event> events = new ArrayList<>();
    try (EventLog log = EventLog.open(Bodies.source(request, options), fleet, null)) {
      for (Event event = log.next(); event != null; event = log.next()) {
        events.add(
            source == null || event.source() != null
                ? event
                : EventDraft.withinLimits(event.withSource(source)));
      }
    }
    return events;
  }

  Problem snapshot() {
    try (Source source = Bodies.source(request, options)) {
      return Snapshots.read(source);
    }
  }

  void warn(String warning) {
    if (warnings.size() < MOST_WARNINGS) {
      warnings.add(warning);
    }
  }

  List<String> warnings() {
    return List.copyOf(warnings);
  }
}
