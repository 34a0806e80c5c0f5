package dev.minmove.fleet;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Policy;
import dev.minmove.fleet.event.PolicyPatch;
import dev.minmove.fleet.inventory.Inventory;
import dev.minmove.fleet.inventory.Sighting;
import dev.minmove.fleet.lifecycle.Lifecycle;
import dev.minmove.fleet.output.DecisionInProgress;
import dev.minmove.fleet.planning.Planner;
import dev.minmove.fleet.state.FleetContext;
import org.jspecify.annotations.Nullable;

/** Applies what an event says to the fleet's state. It decides nothing. */
final class EventEffects {
  private final FleetContext context;
  private final Inventory inventory;
  private final Lifecycle lifecycle;
  private final Planner planner;
  private final InventoryEffects feeds;
  private final @Nullable PolicyPatch override;

  EventEffects(
      FleetContext context,
      Inventory inventory,
      Lifecycle lifecycle,
      Planner planner,
      InputWarnings warnings,
      @Nullable PolicyPatch override) {
    this.context = context;
    this.inventory = inventory;
    this.lifecycle = lifecycle;
    this.planner = planner;
    this.override = override;
    feeds = new InventoryEffects(context, inventory, lifecycle, planner, warnings);
  }

  /** Applies the turn's event. */
  void apply(DecisionInProgress deciding, Sighting sighting) {
    Change change = deciding.event().change();
    if (change instanceof Change.LoadChanged reading) {
      feeds.read(reading, sighting);
    } else if (change instanceof Change.LoadsChanged scrape) {
      for (Change.LoadChanged reading : scrape.loads()) {
        feeds.read(reading, sighting);
      }
    } else if (change instanceof Change.JobSet set) {
      feeds.setJob(set, sighting, deciding);
    } else if (change instanceof Change.JobRemoved removed) {
      feeds.removeJob(removed.job(), sighting, deciding);
    } else if (change instanceof Change.ServerSet set) {
      feeds.setServer(set, sighting, deciding);
    } else if (change instanceof Change.ServerRemoved removed) {
      feeds.removeServer(removed.server(), sighting, deciding);
    } else if (change instanceof Change.GroupSet set) {
      feeds.setGroup(set, sighting, deciding);
    } else if (change instanceof Change.GroupRemoved removed) {
      feeds.removeGroup(removed.group(), sighting, deciding);
    } else if (change instanceof Change.UnseenRemoved sweep) {
      feeds.removeUnseen(sweep, sighting);
    } else if (change instanceof Change.MoveCompleted report) {
      lifecycle.reports().completed(report.plan(), report.job(), sighting, deciding);
    } else if (change instanceof Change.MoveProgressed report) {
      lifecycle.reports().progressed(report.plan(), report.job());
    } else if (change instanceof Change.MoveFailed report) {
      lifecycle.reports().failed(report.plan(), report.job(), deciding);
    } else if (change instanceof Change.PlanApproved approval) {
      lifecycle.reports().approved(approval.plan(), deciding);
    } else if (change instanceof Change.PlanRejected rejection) {
      lifecycle.reports().rejected(rejection.plan(), deciding);
    } else if (change instanceof Change.PolicySet set) {
      setPolicy(set.patch());
    }
  }

  void setPolicy(PolicyPatch patch) {
    Policy policy = context.policy().with(patch);
    policy = override == null ? policy : policy.with(override);
    if (!policy.equals(context.policy())) {
      context.setPolicy(policy);
      inventory.health().touchAll();
      lifecycle.spoilProposal("the policy has changed");
      planner.groundsChanged();
    }
  }
}
