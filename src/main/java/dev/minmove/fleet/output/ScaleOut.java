package dev.minmove.fleet.output;

import dev.minmove.fleet.event.ServerType;
import java.math.BigDecimal;
import java.util.List;

/**
 * What a fleet without a repair lacks, and what to add.
 *
 * @param verified whether a full repair was found with these servers added
 * @param cost the cost of that repair
 * @param proved whether it is proved that no repair exists without more servers
 */
public record ScaleOut(
    List<Shortage> shortages,
    List<Addition> add,
    boolean verified,
    long cost,
    String summary,
    boolean proved) {
  /** Advice that rests on no proof. */
  public ScaleOut(
      List<Shortage> shortages, List<Addition> add, boolean verified, long cost, String summary) {
    this(shortages, add, verified, cost, summary, false);
  }

  /** How much of a resource is missing. */
  public record Shortage(String resource, BigDecimal amount) {}

  /** Servers of one type to add. */
  public record Addition(ServerType type, int count) {}
}
