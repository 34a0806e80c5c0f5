package dev.minmove.fleet;

import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.fleet.event.PolicyPatch;
import dev.minmove.fleet.output.Decision;
import dev.minmove.fleet.output.PlanClaim;
import dev.minmove.fleet.state.StateChange;
import dev.minmove.fleet.state.StateRecord;
import dev.minmove.fleet.view.FleetSummary;
import dev.minmove.fleet.view.FleetView;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Repair;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The state machine of one fleet. Not safe for use by two threads at once. */
public final class Fleet {
  /** Changes whenever the same journal could lead to other decisions. */
  public static final String ENGINE_VERSION = "1";

  private final String id;

  /** An empty fleet with the default policy. */
  public Fleet(String id) {
    this.id = id;
  }

  /** An empty fleet in which the fields of {@code override} win over every {@code PolicySet}. */
  public Fleet(String id, PolicyPatch override) {
    this(id);
  }

  /** Returns the fleet whose stored records these are, given in any order. */
  public static Fleet restore(String id, Iterable<StateRecord> records) {
    return new Fleet(id);
  }

  public String id() {
    return id;
  }

  /** Applies one journal entry, and returns the plans and notices that it leads to. */
  public Decision apply(JournalEntry entry, long offset, Backstops backstops) {
    return Decision.NOTHING;
  }

  /**
   * Applies an entry with the decision on record, and returns a claim for each plan and proposal.
   */
  public List<PlanClaim> follow(JournalEntry entry, long offset, Decision recorded) {
    return List.of();
  }

  /** Returns the servers, and the jobs where they are now. */
  public Problem snapshot() {
    return new Problem(List.of(), List.of());
  }

  /** Returns the repair of the snapshot under the policy, whatever waits or is under way. */
  public Repair repairNow(Backstops backstops) {
    return dev.minmove.solver.Solver.solve(
        snapshot(), dev.minmove.fleet.event.Policy.DEFAULT.solveOptions());
  }

  /** Returns the fleet without its jobs, in time proportional to its servers and its plan. */
  public FleetView view() {
    return new FleetView(
        summary(),
        dev.minmove.fleet.event.Policy.DEFAULT,
        List.of(),
        null,
        null,
        List.of(),
        null,
        null);
  }

  /** Returns a few figures, in constant time. */
  public FleetSummary summary() {
    return new FleetSummary(id, Instant.EPOCH, -1, 0, 0, 0, 0, 0, 0, null, null, 0, null, false);
  }

  /** Returns a fleet that decides as this one would, and shares nothing that can change. */
  public Fleet copy() {
    return new Fleet(id);
  }

  /** Returns when a tick would next have something to do, or null for never. */
  public @Nullable Instant nextTimer() {
    return null;
  }

  /** Returns the records that have changed since the last call. */
  public List<StateChange> takeChanges() {
    return List.of();
  }
}
