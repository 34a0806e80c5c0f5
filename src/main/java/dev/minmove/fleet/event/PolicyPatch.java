package dev.minmove.fleet.event;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Fields of a fleet's policy to change; null keeps a value. Fractions are of capacity, and exact to
 * three decimals.
 *
 * @param triggerAt repair a server above this fraction
 * @param repairTo repair it down to this fraction, or to capacity if that cannot be had
 * @param maxMovesPerWave 0 for no limit
 * @param maxMovesPerServer 0 for no limit
 * @param batchTimeout a batch that gets no further event for this long is ended, with a notice
 * @param silentAfter a job without a reading for this long is named in a notice; zero for never
 * @param serverTypes what scale-out advice may add; empty for the sizes already in the fleet
 * @param scaleInBelow advise scaling in when the fleet stays under this fraction; 0 for never
 * @param scaleInAfter how long it must stay under it
 * @param scaleInHeadroom the fraction that must stay free on the servers that remain
 */
public record PolicyPatch(
    @Nullable ExecutionMode execution,
    @Nullable Boolean approval,
    @Nullable Duration timeLimit,
    @Nullable Double triggerAt,
    @Nullable Double repairTo,
    @Nullable Duration holdFor,
    @Nullable Duration jobCooldown,
    @Nullable Duration planTimeout,
    @Nullable Boolean allowStops,
    @Nullable Integer maxMovesPerWave,
    @Nullable Integer maxMovesPerServer,
    @Nullable Duration batchTimeout,
    @Nullable Duration silentAfter,
    @Nullable List<ServerType> serverTypes,
    @Nullable Double scaleInBelow,
    @Nullable Duration scaleInAfter,
    @Nullable Double scaleInHeadroom) {}
