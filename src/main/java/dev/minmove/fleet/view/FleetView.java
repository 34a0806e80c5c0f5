package dev.minmove.fleet.view;

import dev.minmove.fleet.event.Policy;
import dev.minmove.fleet.output.ScaleIn;
import dev.minmove.fleet.output.ScaleOut;
import dev.minmove.solver.Survival;
import dev.minmove.solver.Unresolved;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A fleet at one moment, without its jobs.
 *
 * @param plan the newest published plan, in whatever state it is
 * @param proposal the plan that awaits approval, or the standing one of shadow mode
 * @param unresolved what the latest search left broken, and still is
 * @param scaleOut the advice that stands; null once it is obsolete
 * @param scaleIn likewise
 * @param quietUntil the end of the quiet hours that are now in force
 * @param nextSearch when a fleet that was left unrepaired is searched again
 * @param survival the latest answer under the policy's {@code survive}, with its first losses
 * @param relaxed the soft groups that stay broken, even once the planned moves are made
 */
public record FleetView(
    FleetSummary summary,
    Policy policy,
    List<ServerView> servers,
    @Nullable PlanView plan,
    @Nullable PlanView proposal,
    List<Unresolved> unresolved,
    @Nullable ScaleOut scaleOut,
    @Nullable ScaleIn scaleIn,
    @Nullable Instant quietUntil,
    @Nullable Instant nextSearch,
    @Nullable Survival survival,
    List<String> relaxed) {}
