package dev.minmove.fleet.planning;

import dev.minmove.fleet.advice.Advice;
import dev.minmove.fleet.event.Policy;
import dev.minmove.fleet.inventory.Inventory;
import dev.minmove.fleet.output.DecisionInProgress;
import dev.minmove.fleet.output.Notice;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.fleet.output.ScaleIn;
import dev.minmove.fleet.output.ScaleOut;
import dev.minmove.fleet.state.FleetClock;
import dev.minmove.fleet.state.FleetContext;
import dev.minmove.fleet.state.SavedRecords;
import dev.minmove.fleet.state.StateKey.Kind;
import dev.minmove.fleet.state.StateRecord;
import dev.minmove.fleet.state.StateRecord.AdvisorState;
import dev.minmove.fleet.state.StateRecord.StandingAdvice;
import dev.minmove.solver.Unresolved;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Tells people and autoscalers that a fleet is too small or too large: once, not once an event. */
public final class Advisor {
  private static final long LEAST_SCALE_IN_PAUSE_MILLIS = Duration.ofMinutes(1).toMillis();
  private static final int ALL = 100;
  private static final String UNPROVED =
      "Unproved: longer searches found no repair, but one may exist. ";

  private final FleetContext context;
  private final Inventory inventory;
  private final Problems problems;
  private final SurvivalWatch survival;
  private boolean unrepairable;

  /** Whether servers or the policy have changed since the advice to scale out. */
  private boolean serversChanged;

  private long underusedSince = FleetClock.NONE;
  private @Nullable Notice standing;

  Advisor(FleetContext context, Inventory inventory, Problems problems) {
    this.context = context;
    this.inventory = inventory;
    this.problems = problems;
    survival = new SurvivalWatch(context, inventory, problems);
  }

  public SurvivalWatch survival() {
    return survival;
  }

  boolean isUnrepairable() {
    return unrepairable;
  }

  /** Returns whether no repair was found, and no advice stands for the fleet as it now is. */
  boolean isAtALoss() {
    return unrepairable && (scaleOut() == null || serversChanged);
  }

  public @Nullable ScaleOut scaleOut() {
    return standing == null ? null : standing.scaleOut();
  }

  public @Nullable ScaleIn scaleIn() {
    return standing == null ? null : standing.scaleIn();
  }

  /** Notes a change to what all advice rests on: the servers, or the policy. */
  void reconsider() {
    serversChanged = true;
    dropScaleIn();
    survival.groundsChanged();
  }

  private void dropScaleIn() {
    underusedSince = FleetClock.NONE;
    if (scaleIn() != null) {
      stand(null);
    }
  }

  private void stand(@Nullable Notice notice) {
    standing = notice;
    serversChanged = false;
    context.changes().mark(Kind.ADVICE, 0);
  }

  /** Says once what is left broken, after an opening that says how final that is. */
  void tellUnrepairable(String opening, List<Unresolved> unresolved, DecisionInProgress deciding) {
    if (!unrepairable) {
      unrepairable = true;
      int others = unresolved.size() - 1;
      Unresolved first = unresolved.get(0);
      String where =
          first.server() == null || first.reason().startsWith(first.server() + " ")
              ? ""
              : "on server " + first.server() + ", ";
      String message =
          opening
              + ": "
              + where
              + first.reason()
              + (others == 0 ? "." : " (and " + others + " more).");
      deciding
          .notice(NoticeType.UNREPAIRABLE, message)
          .servers(unresolved.stream().map(Unresolved::server).filter(Objects::nonNull).toList())
          .jobs(unresolved.stream().map(Unresolved::job).filter(Objects::nonNull).toList())
          .send();
    }
  }

  /** Advises on servers to add. Drifting loads repeat the advice only if it asks for more. */
  void adviseScaleOut(boolean proved, Searches searches, DecisionInProgress deciding) {
    Policy policy = context.policy();
    ScaleOut found =
        Advice.scaleOut(
            problems.toAdviseOn(),
            searches.share(policy.solveOptions(), ALL),
            policy.serverTypes(),
            policy.survive(),
            searches);
    if (!proved && found.verified() && found.add().isEmpty()) {
      return;
    }
    String caveat = proved ? "" : UNPROVED;
    ScaleOut advice =
        new ScaleOut(
            found.shortages(),
            found.add(),
            found.verified(),
            found.cost(),
            caveat + found.summary(),
            proved);
    ScaleOut old = scaleOut();
    if (old == null
        || (proved && !old.proved() && old.summary().startsWith(UNPROVED))
        || added(advice) > added(old)
        || (serversChanged && !advice.add().equals(old.add()))) {
      stand(deciding.notice(NoticeType.SCALE_OUT, advice.summary()).carrying(advice).send());
    }
  }

  private static int added(ScaleOut advice) {
    return advice.add().stream().mapToInt(ScaleOut.Addition::count).sum();
  }

  /** Ends what was said of a fleet that has a repair again, or is no longer underused. */
  void update(boolean busy, DecisionInProgress deciding) {
    if (inventory.health().needs() == 0) {
      if (scaleOut() != null) {
        stand(null);
      }
      if (unrepairable && !busy) {
        unrepairable = false;
        deciding.notice(NoticeType.RECOVERED, "The fleet is healthy again.").send();
      }
    }
    double threshold = context.policy().scaleInBelow();
    if (threshold == 0 || !inventory.totalLoad().isBelow(inventory.totalCapacity(), threshold)) {
      dropScaleIn();
    } else if (underusedSince == FleetClock.NONE) {
      underusedSince = context.now();
    }
  }

  /** Returns when advice to scale in falls due. A fleet that is being repaired gets none. */
  long nextScaleIn(boolean busy) {
    boolean waits = underusedSince != FleetClock.NONE && standing == null;
    return waits && !busy && inventory.health().needs() == 0
        ? underusedSince + context.policy().scaleInAfter().toMillis()
        : FleetClock.NEVER;
  }

  /** Starts the wait for the next look, in case this one finds no server to spare. */
  void pauseScaleIn() {
    long after = context.policy().scaleInAfter().toMillis();
    underusedSince = context.now() + Math.max(0, LEAST_SCALE_IN_PAUSE_MILLIS - after);
  }

  void adviseScaleIn(Searches searches, DecisionInProgress deciding) {
    Policy policy = context.policy();
    Advice.scaleIn(
            problems.toAdviseOn(),
            searches.share(policy.solveOptions(), ALL),
            policy.scaleInHeadroom(),
            policy.survive(),
            searches)
        .ifPresent(
            advice ->
                stand(
                    deciding
                        .notice(NoticeType.SCALE_IN, advice.summary())
                        .carrying(advice)
                        .send()));
  }

  /** Takes a notice on record as its own. */
  void follow(Notice recorded) {
    unrepairable |= recorded.type() == NoticeType.UNREPAIRABLE;
    if (recorded.scaleOut() != null || recorded.scaleIn() != null) {
      stand(recorded);
    }
  }

  public AdvisorState save() {
    return new AdvisorState(
        unrepairable, serversChanged, underusedSince, survival.stale, survival.dueAt);
  }

  public @Nullable StateRecord saveAdvice() {
    return standing == null ? null : new StandingAdvice(standing);
  }

  void restore(AdvisorState state, SavedRecords saved) {
    saved.one(StandingAdvice.class).ifPresent(advice -> stand(advice.notice()));
    unrepairable = state.unrepairable();
    serversChanged = state.serversChanged();
    underusedSince = state.underusedSince();
    survival.restore(state, saved);
  }
}
