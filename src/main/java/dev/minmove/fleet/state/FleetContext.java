package dev.minmove.fleet.state;

import dev.minmove.fleet.event.Policy;

/** What every part of one fleet shares: its id, policy, clock and changed records. */
public final class FleetContext {
  private final String fleet;
  private final FleetClock clock = new FleetClock();
  private final ChangedRecords changes = new ChangedRecords();
  private Policy policy = Policy.DEFAULT;

  public FleetContext(String fleet) {
    this.fleet = fleet;
  }

  public String fleet() {
    return fleet;
  }

  public FleetClock clock() {
    return clock;
  }

  /** Returns the time on which timers run. */
  public long now() {
    return clock.now();
  }

  public ChangedRecords changes() {
    return changes;
  }

  public Policy policy() {
    return policy;
  }

  public void setPolicy(Policy policy) {
    this.policy = policy;
    changes.mark(StateKey.Kind.POLICY, 0);
  }
}
