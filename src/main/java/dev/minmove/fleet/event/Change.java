package dev.minmove.fleet.event;

import dev.minmove.solver.Group;
import dev.minmove.solver.Job;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import dev.minmove.solver.ServerState;
import java.time.Instant;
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
      @Nullable Map<String, String> labels,
      @Nullable Resources reserved,
      @Nullable Resources overcommit,
      @Nullable List<String> taints,
      @Nullable String name)
      implements Change {
    public ServerSet(
        String server,
        @Nullable Resources capacity,
        @Nullable ServerState state,
        @Nullable Map<String, String> labels) {
      this(server, capacity, state, labels, null, null, null, null);
    }

    /** Returns the change that sets every field of a server. */
    public static ServerSet of(Server server) {
      return (ServerSet)
          InventoryFields.setting(EventType.SERVER_SET, InventoryFields.SERVER_FORM, server);
    }

    /** Returns a server with the fields that this change names. */
    public Server applyTo(Server before) {
      return InventoryFields.apply(this, InventoryFields.SERVER_FORM, before);
    }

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

  /** Creates or updates a job. An empty text, list or map clears its field. */
  record JobSet(
      String job,
      @Nullable String server,
      @Nullable Resources load,
      @Nullable Boolean pinned,
      @Nullable Integer moveCost,
      @Nullable String antiAffinity,
      @Nullable Map<String, String> requires,
      @Nullable List<String> tolerates,
      @Nullable Map<String, List<String>> requiresAny,
      @Nullable Map<String, List<String>> forbids,
      @Nullable MigrationSetting migration,
      @Nullable Integer priority,
      @Nullable List<String> groups,
      @Nullable String name)
      implements Change {
    public JobSet(
        String job,
        @Nullable String server,
        @Nullable Resources load,
        @Nullable Boolean pinned,
        @Nullable Integer moveCost,
        @Nullable String antiAffinity,
        @Nullable Map<String, String> requires) {
      this(
          job,
          server,
          load,
          pinned,
          moveCost,
          antiAffinity,
          requires,
          null,
          null,
          null,
          null,
          null,
          null,
          null);
    }

    /** Returns the change that sets every field of a job. */
    public static JobSet of(Job job) {
      return (JobSet) InventoryFields.setting(EventType.JOB_SET, InventoryFields.JOB_FORM, job);
    }

    /** Returns a job with the fields that this change names. */
    public Job applyTo(Job before) {
      return InventoryFields.apply(this, InventoryFields.JOB_FORM, before);
    }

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

  /** Creates or updates a group. A {@code maxMoving} of 0 lifts that limit. */
  record GroupSet(
      String group,
      @Nullable Map<String, Integer> maxPer,
      @Nullable Boolean together,
      @Nullable Integer maxMoving,
      @Nullable Boolean soft)
      implements Change {
    /** Returns the change that sets every field of a group. */
    public static GroupSet of(Group group) {
      return (GroupSet)
          InventoryFields.setting(EventType.GROUP_SET, InventoryFields.GROUP_FORM, group);
    }

    /**
     * Returns a group with the fields that this change names.
     *
     * @throws IllegalArgumentException if its rules would contradict each other
     */
    public Group applyTo(Group before) {
      return InventoryFields.apply(this, InventoryFields.GROUP_FORM, before);
    }

    @Override
    public EventType type() {
      return EventType.GROUP_SET;
    }
  }

  /** Removes a group, and with it its rules. */
  record GroupRemoved(String group) implements Change {
    @Override
    public EventType type() {
      return EventType.GROUP_REMOVED;
    }
  }

  /**
   * Removes the servers and jobs that nothing has set since a time; of the event's source, if it
   * names one.
   */
  record UnseenRemoved(Instant since, @Nullable Boolean force) implements Change {
    /** Returns whether it may remove most of the fleet. */
    public boolean forced() {
      return Boolean.TRUE.equals(force);
    }

    @Override
    public EventType type() {
      return EventType.UNSEEN_REMOVED;
    }
  }

  /** Withdraws the fleet's plan and frees its state. */
  record FleetRemoved() implements Change {
    @Override
    public EventType type() {
      return EventType.FLEET_REMOVED;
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

  /** The automation is still at work on a move, which keeps its plan from expiring. */
  record MoveProgressed(String plan, String job) implements Change {
    @Override
    public EventType type() {
      return EventType.MOVE_PROGRESSED;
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
