package dev.minmove.format.json;

import com.fasterxml.jackson.core.JsonToken;
import dev.minmove.fleet.event.Event;
import dev.minmove.format.draft.EventDraft;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The events in a text of JSON: one after another, in an array, or both. */
public final class JsonLog {
  private final JsonInput in;
  private final @Nullable String defaultFleet;
  private boolean inArray;

  /** Creates a reader that gives {@code defaultFleet} to events that name none. */
  public JsonLog(JsonInput in, @Nullable String defaultFleet) {
    this.in = in;
    this.defaultFleet = defaultFleet;
  }

  /** Returns the next event, or null at the end. */
  public @Nullable Event next() {
    return in.guard(this::read).orElse(null);
  }

  private Optional<Event> read() throws IOException {
    JsonToken token = in.next();
    while (token == (inArray ? JsonToken.END_ARRAY : JsonToken.START_ARRAY)) {
      inArray = !inArray;
      token = in.next();
    }
    return token == null
        ? Optional.empty()
        : Optional.of(EventDraft.withinLimits(EventJson.read(in, defaultFleet)));
  }
}
