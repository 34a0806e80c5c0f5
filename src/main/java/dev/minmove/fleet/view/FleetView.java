package dev.minmove.fleet.view;

import dev.minmove.fleet.event.Policy;
import dev.minmove.fleet.output.ScaleIn;
import dev.minmove.fleet.output.ScaleOut;
import dev.minmove.solver.Unresolved;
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
 */
public record FleetView(
    FleetSummary summary,
    Policy policy,
    List<ServerView> servers,
    @Nullable PlanView plan,
    @Nullable PlanView proposal,
    List<Unresolved> unresolved,
    @Nullable ScaleOut scaleOut,
    @Nullable ScaleIn scaleIn) {}
