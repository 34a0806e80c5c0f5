package dev.minmove.fleet.state;

import dev.minmove.fleet.event.Policy;

/** What every part of one fleet shares: its id, policy, clock and changed records. */
public final class FleetContext {
  /**
   * The engine that this code is. It changes whenever the same journal could be decided otherwise.
   */
  public static final String ENGINE = "2";

  private final String fleet;
  private final FleetClock clock = new FleetClock();
  private final ChangedRecords changes = new ChangedRecords();
  private Policy policy = Policy.DEFAULT;
  private String engine = ENGINE;
  private boolean engineOne;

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

  /** Returns the version of the engine that applied the latest entry. */
  public String engine() {
    return engine;
  }

  public void setEngine(String engine) {
    this.engine = engine;
    engineOne = !engine.equals(ENGINE);
  }

  /**
   * Returns whether entries have the meaning that they had to the first engine, as they must while
   * an audit follows its record. Nothing is then remembered that its store did not hold.
   */
  public boolean isEngineOne() {
    return engineOne;
  }
}
