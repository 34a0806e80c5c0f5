package dev.minmove.audit;

import dev.minmove.audit.history.DecidedEntry;
import dev.minmove.fleet.event.EventType;
import dev.minmove.format.Text;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The engines that have ever written a record. The list is closed, as a label decides how strictly
 * a decision is checked: any other would be a way to choose the weaker check.
 */
final class EngineVersions {
  /** Oldest first. Engine 0 decided as engine 1 does, before the first release. */
  static final List<String> ALL = List.of("0", "1", "2");

  /** The first engine that writes checkpoints, and says so when it takes a fleet over. */
  private static final String SECOND = "2";

  private static final Set<EventType> FIRST_EVENTS =
      EnumSet.of(
          EventType.SERVER_SET,
          EventType.SERVER_REMOVED,
          EventType.JOB_SET,
          EventType.JOB_REMOVED,
          EventType.LOAD_CHANGED,
          EventType.LOADS_CHANGED,
          EventType.MOVE_COMPLETED,
          EventType.MOVE_FAILED,
          EventType.PLAN_APPROVED,
          EventType.PLAN_REJECTED,
          EventType.POLICY_SET,
          EventType.TICK);

  private static final Set<String> FIRST_NOTICES =
      Set.of(
          """
          FLEET_CREATED PLAN_AWAITING_APPROVAL PLAN_ACTIVE PLAN_COMPLETED PLAN_SUPERSEDED
          PLAN_REJECTED PLAN_EXPIRED PLAN_SHADOWED APPROVAL_STALE MOVE_FAILED
          ACKNOWLEDGEMENT_UNEXPECTED UNREPAIRABLE RECOVERED SCALE_OUT SCALE_IN BATCH_TIMED_OUT
          JOB_WITHOUT_LOAD JOB_ON_UNKNOWN_SERVER READING_FOR_UNKNOWN_JOB JOB_SILENT UNKNOWN_RESOURCE
          TIME_IN_FUTURE EVENT_REJECTED SEARCH_CUT SEARCH_FAILED BACKLOG_STARTED BACKLOG_ENDED
          FLEET_REFUSED"""
              .split("\\s+"));

  private EngineVersions() {}

  /**
   * Returns what is wrong with the versions that one entry's decisions name.
   *
   * @param before the engine that had the fleet until now; null at its first entry
   */
  static Optional<String> findFault(List<String> named, @Nullable String before) {
    for (String version : named) {
      if (!ALL.contains(version)) {
        return Optional.of(
            "it names the engine version %s, and there are only %s; a record of a later minmove needs that minmove"
                .formatted(Text.quote(version), String.join(", ", ALL)));
      }
    }
    if (named.size() > 1) {
      return Optional.of(
          "its decisions name more than one engine version: " + String.join(" and ", named));
    } else if (before != null && !named.isEmpty() && !mayFollow(named.get(0), before)) {
      return Optional.of(
          "it names engine %s, which cannot have taken the fleet over from engine %s"
              .formatted(named.get(0), before));
    }
    return Optional.empty();
  }

  /** Returns what an entry holds that its engine had never heard of. */
  static Optional<String> findAnachronism(DecidedEntry step, String engine) {
    if (writesCheckpoints(engine)) {
      return Optional.empty();
    }
    EventType event = step.entry().event().change().type();
    return Stream.concat(
            FIRST_EVENTS.contains(event) ? Stream.empty() : Stream.of("event " + event.wireName()),
            step.recorded().notices().stream()
                .filter(notice -> !FIRST_NOTICES.contains(notice.type().name()))
                .map(notice -> "notice " + notice.type()))
        .findFirst()
        .map(thing -> "it is put down to engine " + engine + ", which had no " + thing);
  }

  static boolean writesCheckpoints(String engine) {
    return !isOlder(engine, SECOND);
  }

  /** No engine can read the state of a later one, and nobody ever upgraded from engine 0 to 1. */
  private static boolean mayFollow(String engine, String before) {
    return engine.equals(before) || (isOlder(before, engine) && writesCheckpoints(engine));
  }

  private static boolean isOlder(String one, String other) {
    return ALL.indexOf(one) < ALL.indexOf(other);
  }
}
