package dev.minmove.fleet.event;

import static java.util.Objects.requireNonNullElse;

import dev.minmove.solver.SolveOptions;
import java.time.Duration;
import java.util.List;

/** How a fleet is repaired. {@link PolicyPatch} describes the fields. */
public record Policy(
    ExecutionMode execution,
    boolean approval,
    Duration timeLimit,
    double triggerAt,
    double repairTo,
    Duration holdFor,
    Duration jobCooldown,
    Duration planTimeout,
    boolean allowStops,
    int maxMovesPerWave,
    int maxMovesPerServer,
    Duration batchTimeout,
    Duration silentAfter,
    List<ServerType> serverTypes,
    double scaleInBelow,
    Duration scaleInAfter,
    double scaleInHeadroom) {

  /** The policy of a fleet that has been given none. */
  public static final Policy DEFAULT =
      new Policy(
          ExecutionMode.CONFIRMED,
          /* approval= */ false,
          /* timeLimit= */ Duration.ofMillis(500),
          /* triggerAt= */ 1.0,
          /* repairTo= */ 1.0,
          /* holdFor= */ Duration.ZERO,
          /* jobCooldown= */ Duration.ZERO,
          /* planTimeout= */ Duration.ofMinutes(15),
          /* allowStops= */ true,
          /* maxMovesPerWave= */ 0,
          /* maxMovesPerServer= */ 0,
          /* batchTimeout= */ Duration.ofMinutes(1),
          /* silentAfter= */ Duration.ofMinutes(30),
          /* serverTypes= */ List.of(),
          /* scaleInBelow= */ 0.0,
          /* scaleInAfter= */ Duration.ofMinutes(30),
          /* scaleInHeadroom= */ 0.2);

  /** Copies the server types. */
  public Policy {
    serverTypes = List.copyOf(serverTypes);
  }

  /** Returns this policy with the fields that a patch names replaced. */
  public Policy with(PolicyPatch patch) {
    return new Policy(
        requireNonNullElse(patch.execution(), execution),
        requireNonNullElse(patch.approval(), approval),
        requireNonNullElse(patch.timeLimit(), timeLimit),
        requireNonNullElse(patch.triggerAt(), triggerAt),
        requireNonNullElse(patch.repairTo(), repairTo),
        requireNonNullElse(patch.holdFor(), holdFor),
        requireNonNullElse(patch.jobCooldown(), jobCooldown),
        requireNonNullElse(patch.planTimeout(), planTimeout),
        requireNonNullElse(patch.allowStops(), allowStops),
        requireNonNullElse(patch.maxMovesPerWave(), maxMovesPerWave),
        requireNonNullElse(patch.maxMovesPerServer(), maxMovesPerServer),
        requireNonNullElse(patch.batchTimeout(), batchTimeout),
        requireNonNullElse(patch.silentAfter(), silentAfter),
        requireNonNullElse(patch.serverTypes(), serverTypes),
        requireNonNullElse(patch.scaleInBelow(), scaleInBelow),
        requireNonNullElse(patch.scaleInAfter(), scaleInAfter),
        requireNonNullElse(patch.scaleInHeadroom(), scaleInHeadroom));
  }

  /** Returns the patch that names every field. */
  public PolicyPatch asPatch() {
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

  /** Returns what this policy asks of a search that has the whole time limit. */
  public SolveOptions solveOptions() {
    return SolveOptions.within(timeLimit)
        .withAllowStops(allowStops)
        .withConcurrency(orUnlimited(maxMovesPerWave), orUnlimited(maxMovesPerServer));
  }

  private static int orUnlimited(int limit) {
    return limit == 0 ? SolveOptions.UNLIMITED : limit;
  }
}
