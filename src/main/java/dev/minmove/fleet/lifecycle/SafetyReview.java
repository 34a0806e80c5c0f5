package dev.minmove.fleet.lifecycle;

import static java.util.Objects.requireNonNull;

import dev.minmove.fleet.inventory.GroupEntry;
import dev.minmove.fleet.inventory.Inventory;
import dev.minmove.fleet.inventory.JobEntry;
import dev.minmove.fleet.inventory.ServerEntry;
import dev.minmove.fleet.state.FleetContext;
import dev.minmove.fleet.state.MoveState;
import dev.minmove.solver.ServerState;
import dev.minmove.solver.rules.Condition;
import dev.minmove.solver.rules.Rules;
import dev.minmove.solver.rules.WayOfMoving;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Withdraws the moves that are no longer safe. It plays through the waves on one target or group at
 * a time, and only on those that an event touched. A withdrawal makes suspects of the move's two
 * servers, so the moves that counted on its room follow it.
 */
final class SafetyReview {
  private final FleetContext context;
  private final Inventory inventory;
  private final TrackedMoves steps;
  private final Plans plans;
  private final MoveTransitions transitions;

  SafetyReview(
      FleetContext context,
      Inventory inventory,
      TrackedMoves steps,
      Plans plans,
      MoveTransitions transitions) {
    this.context = context;
    this.inventory = inventory;
    this.steps = steps;
    this.plans = plans;
    this.transitions = transitions;
  }

  /**
   * Reviews the suspects. A wave that has ended is past harm, whichever reports are missing; but
   * one that a successor repeats is held to be ahead until that plan has a report of its own.
   */
  void suspects() {
    PublishedPlan active = plans.active();
    run(active != null && active.hasReports() ? plans.reportedWave : 0);
  }

  /** Reviews every move, as a plan that repeats them requires. */
  void all() {
    Stream.concat(steps.open.toList().stream(), steps.proposed.toList().stream())
        .forEach(
            step -> {
              steps.suspect(step.to);
              step.job.rules().groups().forEach(steps::suspectGroup);
            });
    run(0);
  }

  private void run(int fromWave) {
    while (!steps.suspects.isEmpty() || !steps.suspectGroups.isEmpty()) {
      if (!steps.suspects.isEmpty()) {
        ServerEntry server = inventory.server(steps.suspects.pollFirst());
        if (server != null) {
          review(server, fromWave);
        }
      } else {
        GroupEntry group = inventory.groups().find(requireNonNull(steps.suspectGroups.pollFirst()));
        if (group != null) {
          review(group, fromWave);
        }
      }
    }
  }

  /** A withdrawal makes the group a suspect again, so one at a time is enough. */
  private void review(GroupEntry group, int fromWave) {
    List<TrackedMove> moves = steps.of(group);
    if (moves.isEmpty()) {
      return;
    }
    Optional<GroupReview.Unsafe> unsafe =
        GroupReview.firstUnsafe(inventory, group, moves, MoveState::isOpen, fromWave);
    if (unsafe.isPresent()) {
      transitions.withdraw(unsafe.get().step(), unsafe.get().why());
    } else if (steps.proposed.size() > 0) {
      GroupReview.firstUnsafe(inventory, group, moves, MoveState::isPlanned, fromWave)
          .ifPresent(proposed -> plans.spoilProposal(proposed.why()));
    }
  }

  private void review(ServerEntry server, int fromWave) {
    if (!transitions.isUp(server.id())) {
      String why = "server " + server.id() + " is DOWN";
      steps.arrivalsAt(server.id()).forEach(step -> transitions.release(step, why));
      return;
    }
    Map<TrackedMove, String> unsafe = play(server, MoveState::isOpen, fromWave);
    unsafe.forEach(transitions::withdraw);
    if (unsafe.isEmpty() && steps.proposed.size() > 0) {
      play(server, MoveState::isPlanned, fromWave).values().forEach(plans::spoilProposal);
    }
  }

  /** Returns the arrivals that cannot be made, each with the reason. */
  private Map<TrackedMove, String> play(
      ServerEntry server, Predicate<MoveState> counted, int fromWave) {
    List<TrackedMove> arrivals = steps.arrivalsAt(server.id());
    Stream<JobEntry> held =
        arrivals.stream().filter(step -> step.state == MoveState.HOLDING).map(step -> step.job);
    try (ServerRehearsal waves =
        new ServerRehearsal(inventory, server, held, context.isEngineOne())) {
      steps.departuresFrom(server.id()).stream()
          .filter(step -> counted.test(step.state))
          .forEach(step -> waves.expectDeparture(step.job, step.toMove(0)));
      return play(
          waves,
          server,
          arrivals.stream().filter(step -> counted.test(step.state)).toList(),
          fromWave);
    }
  }

  private Map<TrackedMove, String> play(
      ServerRehearsal waves, ServerEntry server, List<TrackedMove> arrivals, int fromWave) {
    Map<TrackedMove, String> unsafe = new LinkedHashMap<>();
    for (TrackedMove step : arrivals) {
      waves.reach(step.wave);
      boolean restart = step.from == null && server.equals(step.job.server());
      if (!restart) {
        waves.arrive(step.job);
      }
      boolean fits =
          waves.fits(step.job)
              || (restart && waves.fitsWithout(step.job, inventory.health().homelessOn(server)));
      String fault = step.wave < fromWave ? null : fault(step, server, fits);
      if (fault != null) {
        unsafe.put(step, fault);
        if (!restart) {
          waves.refuse(step.job);
        }
      }
    }
    return unsafe;
  }

  private @Nullable String fault(TrackedMove step, ServerEntry server, boolean fits) {
    JobEntry job = step.job;
    boolean restart = step.from == null && server.equals(job.server());
    if (server.server().state() != ServerState.ACTIVE
        && !(restart && inventory.health().takesRestarts(server))) {
      return "server " + server.id() + " is " + server.server().state();
    }
    if (job.rules().pinned() && step.from != null) {
      return "job " + job.id() + " is now pinned";
    }
    if (step.stopWave != TrackedMove.LIVE && !job.isStopped() && !context.policy().allowStops()) {
      return "job " + job.id() + " may no longer be stopped";
    }
    Condition barring = restart ? null : Rules.barring(job.toJob(null, false), server.server());
    if (fits && barring != null) {
      return "server " + server.id() + " " + barring.refusal(server.server(), "job " + job.id());
    }
    ServerEntry source = inventory.server(step.from);
    WayOfMoving way =
        WayOfMoving.of(job.rules().declared(), source == null ? null : source.server());
    boolean live = step.stopWave == TrackedMove.LIVE;
    if (live ? way == WayOfMoving.STOP_ONLY : way == WayOfMoving.LIVE_ONLY && !job.isStopped()) {
      return "job "
          + job.id()
          + (live ? " now moves only by a restart" : " may no longer be stopped");
    }
    return fits ? null : "job " + job.id() + " no longer fits on " + server.id();
  }
}
