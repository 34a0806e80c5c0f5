package dev.minmove.solver;

import java.util.List;

/**
 * Whether a fleet could lose any one server, or any one rack or the like, and still place its jobs.
 *
 * @param fails the losses that it provably would not survive
 * @param undecided the losses for which the search found neither a repair nor a proof
 */
public record Survival(List<Failure> fails, List<String> undecided) {
  /**
   * A loss that cannot be made good.
   *
   * @param domain the server's id, or the label's value
   */
  public record Failure(String domain, String reason) {}

  /** Copies the lists. */
  public Survival {
    fails = List.copyOf(fails);
    undecided = List.copyOf(undecided);
  }

  /** Returns whether a repair was found for every loss. */
  public boolean survives() {
    return fails.isEmpty() && undecided.isEmpty();
  }
}
