package dev.minmove.fleet.event;

/** The kinds of event, with the names that they have in JSON and Avro. */
public enum EventType {
  SERVER_SET("ServerSet"),
  SERVER_REMOVED("ServerRemoved"),
  JOB_SET("JobSet"),
  JOB_REMOVED("JobRemoved"),
  LOAD_CHANGED("LoadChanged"),
  LOADS_CHANGED("LoadsChanged"),
  MOVE_COMPLETED("MoveCompleted"),
  MOVE_FAILED("MoveFailed"),
  PLAN_APPROVED("PlanApproved"),
  PLAN_REJECTED("PlanRejected"),
  POLICY_SET("PolicySet"),
  TICK("Tick");

  private final String wireName;

  EventType(String wireName) {
    this.wireName = wireName;
  }

  public String wireName() {
    return wireName;
  }
}
