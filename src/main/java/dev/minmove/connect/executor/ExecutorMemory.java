package dev.minmove.connect.executor;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.minmove.connect.link.ConnectionRecord;
import dev.minmove.format.InputException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What an executor must not forget in a crash: its plan, its moves and the jobs that it has
 * stopped. Every change yields a record, which is stored before the platform hears of it.
 */
public final class ExecutorMemory {
  private static final String PLAN = "plan";
  private static final String MOVE = "move";
  private static final String STOP = "stop";

  /** The plan that was last followed, and when the daemon gives it up unless it hears more. */
  record FollowedPlan(String id, Instant issuedAt, Instant aliveUntil) {}

  private final String fleet;

  /** By job and target, as a job that is parked moves twice in one plan. */
  private final Map<String, Map<String, MoveAttempt>> attempts = new LinkedHashMap<>();

  private final Map<String, String> stoppedOn = new LinkedHashMap<>();
  private final Map<List<Object>, ConnectionRecord> unwritten = new LinkedHashMap<>();
  private @Nullable FollowedPlan followed;

  public ExecutorMemory(String fleet) {
    this.fleet = fleet;
  }

  /** Takes a record that an earlier executor wrote, and passes over all others. */
  public void restore(ConnectionRecord record) {
    if (!record.fleet().equals(fleet) || !List.of(PLAN, MOVE, STOP).contains(record.kind())) {
      return;
    }
    if (record.isOfOtherVersion()) {
      throw new InputException("a later version of minmove has run this executor; use that one");
    }
    JsonNode value = record.value();
    List<String> names = record.names();
    if (record.kind().equals(PLAN)) {
      followed = value == null ? null : plan(value);
    } else if (record.kind().equals(STOP)) {
      stoppedOn.compute(names.get(0), (job, old) -> value == null ? null : text(value, "server"));
    } else if (value == null) {
      drop(names.get(0), names.get(1));
    } else {
      keep(attempt(names.get(0), names.get(1), value));
    }
  }

  String fleet() {
    return fleet;
  }

  @Nullable FollowedPlan followed() {
    return followed;
  }

  void follow(FollowedPlan plan) {
    if (!plan.equals(followed)) {
      followed = plan;
      changed(
          PLAN,
          List.of(),
          ConnectionRecord.newValue()
              .put("id", plan.id())
              .put("issuedAt", plan.issuedAt().toString())
              .put("aliveUntil", plan.aliveUntil().toString()));
    }
  }

  /** Returns a copy. */
  List<MoveAttempt> attempts() {
    return attempts.values().stream().flatMap(byTarget -> byTarget.values().stream()).toList();
  }

  Collection<MoveAttempt> attemptsOf(String job) {
    return attempts.getOrDefault(job, Map.of()).values();
  }

  @Nullable MoveAttempt attempt(String job, String to) {
    return attempts.getOrDefault(job, Map.of()).get(to);
  }

  @Nullable MoveAttempt openAttempt(String job) {
    return attemptsOf(job).stream().filter(MoveAttempt::isOpen).findFirst().orElse(null);
  }

  void put(MoveAttempt attempt) {
    keep(attempt);
    MoveRequest order = attempt.order();
    changed(
        MOVE,
        List.of(order.job(), order.to()),
        ConnectionRecord.newValue()
            .put("attempt", order.attempt())
            .put("firstPlan", order.plan())
            .put("from", order.from())
            .put("live", order.live())
            .put("deadline", order.deadline().toString())
            .put("phase", attempt.phase().name())
            .put("plan", attempt.plan())
            .put("since", attempt.since())
            .put("heardAt", attempt.heardAt()));
  }

  void forget(MoveAttempt attempt) {
    drop(attempt.job(), attempt.order().to());
    changed(MOVE, List.of(attempt.job(), attempt.order().to()), null);
  }

  /** Returns where a job was told to stop, if it has not been started since. */
  @Nullable String stoppedOn(String job) {
    return stoppedOn.get(job);
  }

  /** Returns a copy, from job to server. */
  Map<String, String> stops() {
    return new LinkedHashMap<>(stoppedOn);
  }

  void noteStop(String job, String server) {
    stoppedOn.put(job, server);
    changed(STOP, List.of(job), ConnectionRecord.newValue().put("server", server));
  }

  void forgetStop(String job) {
    if (stoppedOn.remove(job) != null) {
      changed(STOP, List.of(job), null);
    }
  }

  /** Returns the changes since the last call. */
  List<ConnectionRecord> takeChanges() {
    List<ConnectionRecord> changes = new ArrayList<>(unwritten.values());
    unwritten.clear();
    return changes;
  }

  private void keep(MoveAttempt attempt) {
    attempts
        .computeIfAbsent(attempt.job(), job -> new LinkedHashMap<>())
        .put(attempt.order().to(), attempt);
  }

  private void drop(String job, String to) {
    attempts.computeIfPresent(
        job,
        (same, byTarget) -> {
          byTarget.remove(to);
          return byTarget.isEmpty() ? null : byTarget;
        });
  }

  private void changed(String kind, List<String> names, @Nullable ObjectNode value) {
    unwritten.put(List.of(kind, names), new ConnectionRecord(fleet, kind, names, value));
  }

  private MoveAttempt attempt(String job, String to, JsonNode value) {
    return new MoveAttempt(
        new MoveRequest(
            text(value, "attempt"),
            fleet,
            text(value, "firstPlan"),
            job,
            value.path("from").textValue(),
            to,
            value.path("live").asBoolean(),
            Instant.parse(text(value, "deadline"))),
        MoveAttempt.Phase.valueOf(text(value, "phase")),
        value.path("plan").textValue(),
        value.path("since").asLong(),
        value.path("heardAt").asLong());
  }

  private static FollowedPlan plan(JsonNode value) {
    return new FollowedPlan(
        text(value, "id"),
        Instant.parse(text(value, "issuedAt")),
        Instant.parse(text(value, "aliveUntil")));
  }

  private static String text(JsonNode value, String field) {
    return value.path(field).asText();
  }
}
