package dev.minmove.format.draft;

import dev.minmove.fleet.event.ExecutionMode;
import dev.minmove.fleet.event.PolicyPatch;
import dev.minmove.fleet.event.ServerType;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The policy fields of an event, as they come one by one. */
public final class PolicyDraft {
  public @Nullable ExecutionMode execution;
  public @Nullable Boolean approval;
  public @Nullable Duration timeLimit;
  public @Nullable Double triggerAt;
  public @Nullable Double repairTo;
  public @Nullable Duration holdFor;
  public @Nullable Duration jobCooldown;
  public @Nullable Duration planTimeout;
  public @Nullable Boolean allowStops;
  public @Nullable Integer maxMovesPerWave;
  public @Nullable Integer maxMovesPerServer;
  public @Nullable Duration batchTimeout;
  public @Nullable Duration silentAfter;
  public @Nullable List<ServerType> serverTypes;
  public @Nullable Double scaleInBelow;
  public @Nullable Duration scaleInAfter;
  public @Nullable Double scaleInHeadroom;

  public PolicyPatch build() {
    return new PolicyPatch(
        execution,
        approval,
        timeLimit,
        triggerAt,
        repairTo,
        holdFor,
        jobCooldown,
        planTimeout,
        allowStops,
        maxMovesPerWave,
        maxMovesPerServer,
        batchTimeout,
        silentAfter,
        serverTypes,
        scaleInBelow,
        scaleInAfter,
        scaleInHeadroom);
  }
}
