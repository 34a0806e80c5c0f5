package dev.minmove.fleet.output;

/** The kinds of notice. */
public enum NoticeType {
  /** The fleet's first journal entry. */
  FLEET_CREATED,
  /** Carries the plan as {@code proposal}. */
  PLAN_AWAITING_APPROVAL,
  PLAN_ACTIVE,
  PLAN_COMPLETED,
  PLAN_SUPERSEDED,
  PLAN_REJECTED,
  PLAN_EXPIRED,
  /** What would have been planned; carries the plan as {@code proposal}. */
  PLAN_SHADOWED,
  /** An approval named a plan that is no longer on offer, or no longer safe. */
  APPROVAL_STALE,
  MOVE_FAILED,
  /** An acknowledgement came late or named no known move. */
  ACKNOWLEDGEMENT_UNEXPECTED,
  /** No full repair was found. */
  UNREPAIRABLE,
  /** The fleet is healthy again after {@link #UNREPAIRABLE}. */
  RECOVERED,
  /** Carries {@code scaleOut}. */
  SCALE_OUT,
  /** Carries {@code scaleIn}. */
  SCALE_IN,
  BATCH_TIMED_OUT,
  JOB_WITHOUT_LOAD,
  JOB_ON_UNKNOWN_SERVER,
  READING_FOR_UNKNOWN_JOB,
  JOB_SILENT,
  /** Jobs use a resource that no server lists. */
  UNKNOWN_RESOURCE,
  /** An event's time lay in the future, and its arrival was used instead. */
  TIME_IN_FUTURE,
  /** The event was not applied, as it would break a limit or make the policy invalid. */
  EVENT_REJECTED,
  /** The wall clock ended a search; carries {@code searchCut}. */
  SEARCH_CUT,
  /** A search failed, or the verifier refused its repair, and nothing was published. */
  SEARCH_FAILED,
  /** Written by the daemon: entries from this one on were reached late, and applied as backlog. */
  BACKLOG_STARTED,
  /** Written by the daemon: this entry is the first after a backlog. */
  BACKLOG_ENDED,
  /** Written by the daemon: the entry was not applied, as its partition holds too many fleets. */
  FLEET_REFUSED,
  /** Something else put a moved job back where it came from. */
  JOB_RETURNED,
  /** The fleet's state was freed. */
  FLEET_REMOVED,
  /** From this entry on, another version of the engine decides. */
  ENGINE_CHANGED,
  /** A server's capacity was never given, so it keeps its jobs and takes none. */
  SERVER_WITHOUT_CAPACITY,
  /** A job lacks a resource that nearly all others report. */
  JOB_WITHOUT_RESOURCE,
  /** An event was observed before what the fleet already knows. */
  EVENT_OUTDATED,
  /** A repair waits for the end of quiet hours. */
  REPAIR_DEFERRED,
  /** The fleet could not make good the loss of some server, rack or the like. */
  SURVIVAL_AT_RISK,
  /** For some loss, neither a repair nor a proof was found. */
  SURVIVAL_UNDECIDED,
  /** The fleet could make good any one loss. */
  SURVIVAL_ASSURED,
  /** A job names a group that no {@code GroupSet} has described. */
  JOB_IN_UNKNOWN_GROUP,
  /** A soft group stays broken, as no full repair was found that keeps it. */
  GROUP_RELAXED,
  /** A kind that a later version wrote. */
  OTHER
}
