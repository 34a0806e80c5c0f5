package dev.minmove.fleet.planning;

import dev.minmove.fleet.inventory.Inventory;
import dev.minmove.fleet.lifecycle.MoveCommitments;
import dev.minmove.fleet.output.DecisionInProgress;
import dev.minmove.fleet.planning.PlanDrafts.Draft;
import dev.minmove.fleet.state.FleetContext;
import dev.minmove.fleet.state.SavedRecords;
import dev.minmove.fleet.state.StateKey.Kind;
import dev.minmove.fleet.state.StateRecord;
import dev.minmove.fleet.state.StateRecord.Reasons;
import dev.minmove.solver.Status;
import dev.minmove.solver.Unresolved;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tells why a fleet is left unrepaired, and keeps the latest search's reasons. */
final class UnrepairedReport {
  private static final int MAX_REASONS = 100;

  private final FleetContext context;
  private final Inventory inventory;
  private final MoveCommitments moves;
  private final Explanations explanations;
  private final Advisor advisor;
  private final QuietGate quiet;
  private List<Unresolved> reasons = List.of();

  UnrepairedReport(
      FleetContext context,
      Inventory inventory,
      MoveCommitments moves,
      Explanations explanations,
      Advisor advisor,
      QuietGate quiet) {
    this.context = context;
    this.inventory = inventory;
    this.moves = moves;
    this.explanations = explanations;
    this.advisor = advisor;
    this.quiet = quiet;
  }

  /** Says what a draft leaves broken, unless that only waits for moves or a cooldown to end. */
  void explain(Draft draft, SearchRounds rounds, Searches searches, DecisionInProgress deciding) {
    List<Unresolved> unresolved = draft.repair().unresolved();
    setReasons(unresolved);
    boolean waits = waitsForMoves() || quiet.isClosed();
    if (!draft.repairable()) {
      boolean proved = draft.repair().status() == Status.INFEASIBLE;
      boolean goesOn = !proved && rounds.goesOn();
      advisor.tellUnrepairable(
          proved
              ? "No full repair exists"
              : goesOn
                  ? "No full repair was found yet, and the search goes on"
                  : "No full repair was found",
          unresolved,
          deciding);
      if (!goesOn) {
        Searches.guarded(() -> advisor.adviseScaleOut(proved, searches, deciding), deciding);
      }
    } else if (!unresolved.isEmpty() && !waits) {
      advisor.tellUnrepairable("No full repair can be made now", unresolved, deciding);
    } else if (!draft.adds()
        && !waits
        && !inventory.health().needyServers().isEmpty()
        && !isRestrained()) {
      advisor.tellUnrepairable(
          "No repair to the policy's limit was found",
          inventory.health().needyServers().stream()
              .map(
                  server ->
                      new Unresolved(
                          server.id(),
                          null,
                          server.id() + " " + explanations.state(server, server.after())))
              .toList(),
          deciding);
    }
  }

  /** Returns whether a fleet that needs repair has a reason to get no plan. */
  boolean hasExcuse() {
    return waitsForMoves() || advisor.isUnrepairable() || isRestrained();
  }

  private boolean waitsForMoves() {
    return moves.openCount() > 0 || moves.hasHolds();
  }

  /** Returns whether a cooldown or a ban holds, which will pass by itself. */
  boolean isRestrained() {
    return CooldownsAndBans.anyPassing(context, inventory, moves);
  }

  List<Unresolved> current() {
    return List.copyOf(explanations.of(new Forecast(inventory, List.of()), reasons, false));
  }

  void clear() {
    setReasons(List.of());
  }

  private void setReasons(List<Unresolved> latest) {
    if (!latest.isEmpty() || !reasons.isEmpty()) {
      reasons = List.copyOf(latest.subList(0, Math.min(MAX_REASONS, latest.size())));
      context.changes().mark(Kind.UNRESOLVED, 0);
    }
  }

  @Nullable StateRecord save() {
    return reasons.isEmpty() ? null : new Reasons(reasons);
  }

  void restore(SavedRecords saved) {
    saved.one(Reasons.class).ifPresent(stored -> setReasons(stored.reasons()));
  }
}
