package dev.minmove.fleet.state;

import dev.minmove.fleet.event.Policy;

/** What every part of one fleet shares: its id, policy, clock and changed records. */
public final class Context {
  private final String fleet;
  private final Clock clock = new Clock();
  private final Changes changes = new Changes();
  private Policy policy = Policy.DEFAULT;

  public Context(String fleet) {
    this.fleet = fleet;
  }

  public String fleet() {
    return fleet;
  }

  public Clock clock() {
    return clock;
  }

  /** Returns the time on which timers run. */
  public long now() {
    return clock.now();
  }

  public Changes changes() {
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
