package dev.minmove.fleet.event;

import dev.minmove.fleet.event.field.Field;

/** The kinds of event: the record of each, and how many of its first components are required. */
public enum EventType implements Field.Spelt {
  SERVER_SET(Change.ServerSet.class, 1),
  SERVER_REMOVED(Change.ServerRemoved.class, 1),
  JOB_SET(Change.JobSet.class, 1),
  JOB_REMOVED(Change.JobRemoved.class, 1),
  LOAD_CHANGED(Change.LoadChanged.class, 2),
  LOADS_CHANGED(Change.LoadsChanged.class, 1),
  MOVE_COMPLETED(Change.MoveCompleted.class, 2),
  MOVE_FAILED(Change.MoveFailed.class, 2),
  PLAN_APPROVED(Change.PlanApproved.class, 1),
  PLAN_REJECTED(Change.PlanRejected.class, 1),
  POLICY_SET(Change.PolicySet.class, 0),
  TICK(Change.Tick.class, 0),
  GROUP_SET(Change.GroupSet.class, 1),
  GROUP_REMOVED(Change.GroupRemoved.class, 1),
  UNSEEN_REMOVED(Change.UnseenRemoved.class, 1),
  FLEET_REMOVED(Change.FleetRemoved.class, 0),
  MOVE_PROGRESSED(Change.MoveProgressed.class, 2);

  private final Class<? extends Change> record;
  private final int required;

  EventType(Class<? extends Change> record, int required) {
    this.record = record;
    this.required = required;
  }

  /** Returns its name in JSON and Avro, which is that of its record. */
  @Override
  public String wireName() {
    return record.getSimpleName();
  }

  Class<? extends Change> record() {
    return record;
  }

  int required() {
    return required;
  }
}
