package dev.minmove.fleet.output;

import dev.minmove.fleet.event.EventType;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Why a plan was made.
 *
 * @param summary one sentence for a person
 * @param event the type of the triggering event
 * @param overloads the worst of them, at most 100
 */
public record Cause(
    String summary, EventType event, @Nullable String eventId, List<Overload> overloads) {
  /** A server above its limit in one resource. */
  public record Overload(String server, String resource, BigDecimal load, BigDecimal capacity) {}
}
