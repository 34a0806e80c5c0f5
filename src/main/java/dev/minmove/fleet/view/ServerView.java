package dev.minmove.fleet.view;

import dev.minmove.solver.Server;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/**
 * A server and what is on it.
 *
 * @param load by resource, with the jobs where they are now
 * @param plannedLoad by resource, once the active plan and the proposal have been carried out
 * @param overloaded whether {@code load} exceeds the capacity
 * @param heldUntil when an overload will have lasted for {@code holdFor}; null unless it waits
 */
public record ServerView(
    Server server,
    int jobs,
    SortedMap<String, BigDecimal> load,
    SortedMap<String, BigDecimal> plannedLoad,
    boolean overloaded,
    @Nullable Instant heldUntil,
    boolean capacityKnown) {}
