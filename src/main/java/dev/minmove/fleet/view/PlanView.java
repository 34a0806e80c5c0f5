package dev.minmove.fleet.view;

import dev.minmove.fleet.output.Plan;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A plan and what has become of it.
 *
 * @param issuedAt the fleet's clock when it was published or proposed
 * @param expiresAt when it expires unless a move is reported; null once it has ended
 * @param progress one for each of its moves, in their order
 */
public record PlanView(
    Plan plan,
    PlanState state,
    Instant issuedAt,
    @Nullable Instant expiresAt,
    List<MoveProgress> progress) {}
