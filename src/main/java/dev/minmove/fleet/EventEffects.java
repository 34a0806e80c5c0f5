package dev.minmove.fleet;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Policy;
import dev.minmove.fleet.event.PolicyPatch;
import dev.minmove.fleet.inventory.Inventory;
import dev.minmove.fleet.inventory.JobEntry;
import dev.minmove.fleet.inventory.ServerEntry;
import dev.minmove.fleet.lifecycle.Lifecycle;
import dev.minmove.fleet.output.DecisionInProgress;
import dev.minmove.fleet.planning.Planner;
import dev.minmove.fleet.state.FleetClock;
import dev.minmove.fleet.state.FleetContext;
import dev.minmove.fleet.state.RetryUrgency;
import dev.minmove.solver.Resources;
import org.jspecify.annotations.Nullable;

/** Applies what an event says to the fleet's state. It decides nothing. */
final class EventEffects {
  private final FleetContext context;
  private final Inventory inventory;
  private final Lifecycle lifecycle;
  private final Planner planner;
  private final UnknownJobs unknownJobs;
  private final @Nullable PolicyPatch override;

  EventEffects(
      FleetContext context,
      Inventory inventory,
      Lifecycle lifecycle,
      Planner planner,
      UnknownJobs unknownJobs,
      @Nullable PolicyPatch override) {
    this.context = context;
    this.inventory = inventory;
    this.lifecycle = lifecycle;
    this.planner = planner;
    this.unknownJobs = unknownJobs;
    this.override = override;
  }

  /**
   * Applies the turn's event.
   *
   * @param observedAt its time, or {@link FleetClock#NONE} if that lay in the future
   */
  void apply(DecisionInProgress turn, long observedAt) {
    Change change = turn.event().change();
    if (change instanceof Change.LoadChanged reading) {
      read(reading, observedAt);
    } else if (change instanceof Change.LoadsChanged scrape) {
      for (Change.LoadChanged reading : scrape.loads()) {
        read(reading, observedAt);
      }
    } else if (change instanceof Change.JobSet set) {
      setJob(set, observedAt, turn);
    } else if (change instanceof Change.JobRemoved removed) {
      removeJob(inventory.job(removed.job()));
    } else if (change instanceof Change.ServerSet set) {
      if (inventory.setServer(set)) {
        groundsChanged();
      }
    } else if (change instanceof Change.ServerRemoved removed) {
      removeServer(inventory.server(removed.server()));
    } else if (change instanceof Change.MoveCompleted report) {
      lifecycle.reports().completed(report.plan(), report.job(), turn);
    } else if (change instanceof Change.MoveFailed report) {
      lifecycle.reports().failed(report.plan(), report.job(), turn);
    } else if (change instanceof Change.PlanApproved approval) {
      lifecycle.reports().approved(approval.plan(), turn);
    } else if (change instanceof Change.PlanRejected rejection) {
      lifecycle.reports().rejected(rejection.plan(), turn);
    } else if (change instanceof Change.PolicySet set) {
      setPolicy(set.patch());
    }
  }

  private void read(Change.LoadChanged reading, long observedAt) {
    JobEntry job = inventory.job(reading.job());
    if (job == null) {
      unknownJobs.add(reading.job());
    } else {
      read(job, reading.load(), observedAt);
    }
  }

  private void read(JobEntry job, Resources load, long observedAt) {
    boolean first = !job.hasLoad();
    if (load.size() > 0 && inventory.read(job, load, observedAt)) {
      lifecycle.moves().changed(job);
      planner.stir(first ? RetryUrgency.URGENT : RetryUrgency.DRIFT);
    }
  }

  private void setJob(Change.JobSet set, long observedAt, DecisionInProgress turn) {
    JobEntry job = inventory.job(set.job());
    boolean known = job != null;
    if (job == null) {
      job = inventory.addJob(set.job());
    }
    if (inventory.setRules(job, set) && known) {
      lifecycle.moves().changed(job);
      planner.stir(RetryUrgency.CERTAIN);
    }
    if (set.server() != null && !set.server().equals(job.serverId())) {
      ServerEntry server = inventory.mention(set.server());
      lifecycle.moves().relocate(job, server, FleetClock.millis(turn.eventTime()));
      planner.stir(RetryUrgency.URGENT);
    }
    if (set.load() != null) {
      read(job, set.load(), observedAt);
    }
  }

  private void removeJob(@Nullable JobEntry job) {
    if (job != null) {
      lifecycle.moves().remove(job);
      planner.stir(RetryUrgency.URGENT);
    }
  }

  private void removeServer(@Nullable ServerEntry server) {
    if (server != null) {
      lifecycle.moves().remove(server);
      groundsChanged();
    }
  }

  void setPolicy(PolicyPatch patch) {
    Policy policy = context.policy().with(patch);
    policy = override == null ? policy : policy.with(override);
    if (!policy.equals(context.policy())) {
      context.setPolicy(policy);
      inventory.health().touchAll();
      lifecycle.spoilProposal("the policy has changed");
      groundsChanged();
    }
  }

  private void groundsChanged() {
    planner.stir(RetryUrgency.CERTAIN);
    planner.advisor().reconsider();
  }
}
