package dev.minmove.fleet.event;

import dev.minmove.solver.Resources;
import dev.minmove.solver.ServerState;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What an event says. A null field was absent from the event, and keeps its value. */
public sealed interface Change {
  EventType type();

  /** Creates or updates a server. Resources that the capacity does not name keep their value. */
  record ServerSet(
      String server,
      @Nullable Resources capacity,
      @Nullable ServerState state,
      @Nullable Map<String, String> labels)
      implements Change {
    @Override
    public EventType type() {
      return EventType.SERVER_SET;
    }
  }

  /** Removes a server; jobs still on it need a new place. */
  record ServerRemoved(String server) implements Change {
    @Override
    public EventType type() {
      return EventType.SERVER_REMOVED;
    }
  }

  /** Creates or updates a job. An empty {@code antiAffinity} takes it out of its group. */
  record JobSet(
      String job,
      @Nullable String server,
      @Nullable Resources load,
      @Nullable Boolean pinned,
      @Nullable Integer moveCost,
      @Nullable String antiAffinity,
      @Nullable Map<String, String> requires)
      implements Change {
    @Override
    public EventType type() {
      return EventType.JOB_SET;
    }
  }

  /** Removes a job. */
  record JobRemoved(String job) implements Change {
    @Override
    public EventType type() {
      return EventType.JOB_REMOVED;
    }
  }

  /** A job's absolute load. Resources not named keep their value. */
  record LoadChanged(String job, Resources load) implements Change {
    @Override
    public EventType type() {
      return EventType.LOAD_CHANGED;
    }
  }

  /** One whole scrape, in the order in which it was written. */
  record LoadsChanged(List<LoadChanged> loads) implements Change {
    @Override
    public EventType type() {
      return EventType.LOADS_CHANGED;
    }
  }

  /** The automation has carried out a move. */
  record MoveCompleted(String plan, String job) implements Change {
    @Override
    public EventType type() {
      return EventType.MOVE_COMPLETED;
    }
  }

  /** The automation has given up on a move. */
  record MoveFailed(String plan, String job) implements Change {
    @Override
    public EventType type() {
      return EventType.MOVE_FAILED;
    }
  }

  /** Releases a plan that awaits approval. */
  record PlanApproved(String plan) implements Change {
    @Override
    public EventType type() {
      return EventType.PLAN_APPROVED;
    }
  }

  /** Turns a plan down. */
  record PlanRejected(String plan) implements Change {
    @Override
    public EventType type() {
      return EventType.PLAN_REJECTED;
    }
  }

  /** Changes some fields of the policy. */
  record PolicySet(PolicyPatch patch) implements Change {
    @Override
    public EventType type() {
      return EventType.POLICY_SET;
    }
  }

  /** Time has passed. */
  record Tick() implements Change {
    @Override
    public EventType type() {
      return EventType.TICK;
    }
  }
}
