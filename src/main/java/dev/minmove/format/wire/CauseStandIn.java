package dev.minmove.format.wire;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.minmove.fleet.event.EventFields;
import dev.minmove.fleet.event.EventType;
import java.util.List;

/**
 * Keeps {@code cause.event} on the topics to the first twelve types, as the first release's readers
 * refuse a plan that names another. The true type goes beside it, as {@code actualEvent}.
 */
final class CauseStandIn {
  private static final String EVENT = "event";
  private static final String ACTUAL = "actualEvent";
  private static final List<String> CAUSES = List.of("/cause", "/proposal/cause");

  private CauseStandIn() {}

  /** Changes a plan or notice in place, and returns it. */
  static ObjectNode insert(ObjectNode record) {
    for (String path : CAUSES) {
      if (record.at(path) instanceof ObjectNode cause) {
        EventType actual = requireNonNull(EventFields.TYPE.words().get(cause.path(EVENT).asText()));
        if (actual.compareTo(EventType.TICK) > 0) {
          cause.put(EVENT, nearest(actual).wireName()).put(ACTUAL, actual.wireName());
        }
      }
    }
    return record;
  }

  private static EventType nearest(EventType later) {
    return switch (later) {
      case GROUP_SET, GROUP_REMOVED -> EventType.JOB_SET;
      case UNSEEN_REMOVED -> EventType.JOB_REMOVED;
      default -> EventType.TICK;
    };
  }

  /** Undoes {@link #insert}, unless the true type is one that a later version added. */
  static JsonNode remove(JsonNode record) {
    for (String path : CAUSES) {
      if (record.at(path) instanceof ObjectNode cause
          && EventFields.TYPE.words().containsKey(cause.path(ACTUAL).asText())) {
        cause.set(EVENT, cause.remove(ACTUAL));
      }
    }
    return record;
  }
}
