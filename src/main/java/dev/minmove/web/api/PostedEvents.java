package dev.minmove.web.api;

import dev.minmove.fleet.event.Event;
import dev.minmove.format.file.EventLog;
import dev.minmove.web.http.Bodies;
import io.micronaut.http.HttpRequest;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads all the events of a body, so that a fault in any of them comes before the first write. */
final class PostedEvents {
  private PostedEvents() {}

  /** Events that name no fleet get the one given. */
  static List<Event> read(HttpRequest<?> request, @Nullable String fleet) {
    List<Event> events = new ArrayList<>();
    try (EventLog log = EventLog.open(Bodies.text(request), fleet, null)) {
      for (Event event = log.next(); event != null; event = log.next()) {
        events.add(event);
      }
    }
    return events;
  }
}
