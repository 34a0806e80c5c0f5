package dev.minmove.fleet.state;

/** How much has changed since a search left the fleet unrepaired, from least to most. */
public enum RetryUrgency {
  NONE,
  /** Loads have moved: worth a search now and then. */
  DRIFT,
  /** Something new is broken, or room was freed: worth a search at once, a few times over. */
  URGENT,
  /** Servers, rules or the policy changed, or a plan ended: always worth a search. */
  CERTAIN
}
