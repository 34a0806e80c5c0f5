package dev.minmove.format.draft;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Change.LoadChanged;
import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.EventCheck;
import dev.minmove.fleet.event.EventType;
import dev.minmove.fleet.event.PolicyPatch;
import dev.minmove.format.InputException;
import dev.minmove.solver.Resources;
import dev.minmove.solver.ServerState;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** An event as it is on the wire: every field of every type side by side, null where absent. */
public final class EventDraft {
  public @Nullable String fleet;
  public @Nullable EventType type;
  public @Nullable Instant time;
  public @Nullable String id;
  public boolean more;
  public @Nullable String server;
  public @Nullable Resources capacity;
  public @Nullable ServerState state;
  public @Nullable Map<String, String> labels;
  public @Nullable String job;
  public @Nullable Resources load;
  public @Nullable Boolean pinned;
  public @Nullable Integer moveCost;
  public @Nullable String antiAffinity;
  public @Nullable Map<String, String> requires;
  public @Nullable List<LoadChanged> loads;
  public @Nullable String plan;
  public @Nullable PolicyPatch policy;

  /** Lays an event out flat. */
  public static EventDraft of(Event event) {
    EventDraft flat = new EventDraft();
    flat.fleet = event.fleet();
    flat.type = event.change().type();
    flat.time = event.time();
    flat.id = event.id();
    flat.more = event.more();
    flat.take(event.change());
    return flat;
  }

  private void take(Change change) {
    if (change instanceof LoadChanged reading) {
      job = reading.job();
      load = reading.load();
    } else if (change instanceof Change.LoadsChanged scrape) {
      loads = scrape.loads();
    } else if (change instanceof Change.ServerSet set) {
      server = set.server();
      capacity = set.capacity();
      state = set.state();
      labels = set.labels();
    } else if (change instanceof Change.JobSet set) {
      job = set.job();
      server = set.server();
      load = set.load();
      pinned = set.pinned();
      moveCost = set.moveCost();
      antiAffinity = set.antiAffinity();
      requires = set.requires();
    } else if (change instanceof Change.ServerRemoved removed) {
      server = removed.server();
    } else if (change instanceof Change.JobRemoved removed) {
      job = removed.job();
    } else if (change instanceof Change.MoveCompleted move) {
      plan = move.plan();
      job = move.job();
    } else if (change instanceof Change.MoveFailed move) {
      plan = move.plan();
      job = move.job();
    } else if (change instanceof Change.PlanApproved approved) {
      plan = approved.plan();
    } else if (change instanceof Change.PlanRejected rejected) {
      plan = rejected.plan();
    } else if (change instanceof Change.PolicySet set) {
      policy = set.patch();
    }
  }

  /**
   * Returns the event, if it has every field that its type needs and none of another type.
   *
   * @param blame turns a field's name and its fault into the exception to throw
   */
  public Event build(BiFunction<String, String, InputException> blame) {
    if (type == null) {
      throw blame.apply("type", "is missing; every event needs one, such as LoadChanged");
    }
    if (fleet == null) {
      throw blame.apply("fleet", "is missing; every event names its fleet");
    }
    Checks checks = new Checks(type, blame);
    Event event = new Event(fleet, time, id, more, change(checks));
    EventDraft kept = of(event);
    checks.kept("server", server, kept.server);
    checks.kept("capacity", capacity, kept.capacity);
    checks.kept("state", state, kept.state);
    checks.kept("labels", labels, kept.labels);
    checks.kept("job", job, kept.job);
    checks.kept("load", load, kept.load);
    checks.kept("pinned", pinned, kept.pinned);
    checks.kept("moveCost", moveCost, kept.moveCost);
    checks.kept("antiAffinity", antiAffinity, kept.antiAffinity);
    checks.kept("requires", requires, kept.requires);
    checks.kept("loads", loads, kept.loads);
    checks.kept("plan", plan, kept.plan);
    if (policy != null && kept.policy == null) {
      throw blame.apply("type", "is " + type.wireName() + ", but policy fields need a PolicySet");
    }
    return event;
  }

  /** Returns an event unchanged, unless it breaks a limit that holds for every fleet. */
  public static Event withinLimits(Event event) {
    Optional<String> fault = EventCheck.findFault(event);
    if (fault.isPresent()) {
      throw new InputException(fault.get());
    }
    return event;
  }

  private Change change(Checks checks) {
    return switch (checks.type) {
      case SERVER_SET ->
          new Change.ServerSet(checks.need("server", server), capacity, state, labels);
      case SERVER_REMOVED -> new Change.ServerRemoved(checks.need("server", server));
      case JOB_SET ->
          new Change.JobSet(
              checks.need("job", job), server, load, pinned, moveCost, antiAffinity, requires);
      case JOB_REMOVED -> new Change.JobRemoved(checks.need("job", job));
      case LOAD_CHANGED ->
          new LoadChanged(
              checks.need("job", job),
              checks.need("load", load == null || load.size() == 0 ? null : load));
      case LOADS_CHANGED -> new Change.LoadsChanged(checks.need("loads", loads));
      case MOVE_COMPLETED ->
          new Change.MoveCompleted(checks.need("plan", plan), checks.need("job", job));
      case MOVE_FAILED -> new Change.MoveFailed(checks.need("plan", plan), checks.need("job", job));
      case PLAN_APPROVED -> new Change.PlanApproved(checks.need("plan", plan));
      case PLAN_REJECTED -> new Change.PlanRejected(checks.need("plan", plan));
      case POLICY_SET -> new Change.PolicySet(policy == null ? new PolicyDraft().build() : policy);
      case TICK -> new Change.Tick();
    };
  }

  private record Checks(EventType type, BiFunction<String, String, InputException> blame) {
    <T> T need(String field, @Nullable T value) {
      if (value == null) {
        throw blame.apply(field, "is missing or empty; " + type.wireName() + " needs it");
      }
      return value;
    }

    void kept(String field, @Nullable Object given, @Nullable Object kept) {
      if (given != null && kept == null) {
        throw blame.apply(
            field, "is no part of " + type.wireName() + "; remove it or change the type");
      }
    }
  }
}
