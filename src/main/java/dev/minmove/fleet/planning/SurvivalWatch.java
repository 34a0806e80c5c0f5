package dev.minmove.fleet.planning;

import static java.util.Objects.requireNonNullElse;

import dev.minmove.fleet.event.Limits;
import dev.minmove.fleet.event.Policy;
import dev.minmove.fleet.inventory.Inventory;
import dev.minmove.fleet.output.DecisionInProgress;
import dev.minmove.fleet.output.Notice;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.fleet.state.FleetClock;
import dev.minmove.fleet.state.FleetContext;
import dev.minmove.fleet.state.SavedRecords;
import dev.minmove.fleet.state.StateKey.Kind;
import dev.minmove.fleet.state.StateRecord;
import dev.minmove.fleet.state.StateRecord.AdvisorState;
import dev.minmove.fleet.state.StateRecord.StandingSurvival;
import dev.minmove.fleet.state.StateRecord.StoredLoss;
import dev.minmove.solver.Backstop;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Server;
import dev.minmove.solver.SolveOptions;
import dev.minmove.solver.Solver;
import dev.minmove.solver.Survival;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Asks, as the fleet changes, whether it could lose any one server or rack, and says when the
 * answer is another.
 */
public final class SurvivalWatch {
  private static final int MAX_LISTED = 100;

  /**
   * A check takes about as long as servers times jobs. So many of those earn a millisecond's pause.
   */
  private static final long PAIRS_PER_MILLISECOND = 20;

  /** Up to this size a check costs about as much as an event. */
  private static final long TINY = 200;

  /** Above this size a check does not hold up a plan: it waits for the next entry. */
  private static final long SMALL = 100_000;

  private static final long LONGEST_PAUSE_MILLIS = Duration.ofMinutes(5).toMillis();

  /** The work of a check, in time limits. */
  private static final int FACTOR = 4;

  /** The pause after a check that may have taken all its work, in those. */
  private static final int WAIT = 10;

  private final FleetContext context;
  private final Inventory inventory;
  private final Problems problems;
  private @Nullable StandingSurvival standing;

  /** Whether the fleet has changed since it was last asked. */
  boolean stale;

  long dueAt;

  SurvivalWatch(FleetContext context, Inventory inventory, Problems problems) {
    this.context = context;
    this.inventory = inventory;
    this.problems = problems;
  }

  /** Notes a change to loads, jobs or places. */
  void changed() {
    stale = context.policy().survive() != null;
  }

  /** Notes a change to the servers or the policy, which is not left waiting for long. */
  void groundsChanged() {
    changed();
    dueAt = Math.min(dueAt, context.now() + WAIT * context.policy().timeLimit().toMillis());
    if (!stale && standing != null) {
      stand(null);
    }
  }

  /** Returns when the next check falls due. */
  long nextCheck() {
    return stale && inventory.jobs().size() > 0 && inventory.knownServers() > 0
        ? dueAt
        : FleetClock.NEVER;
  }

  /**
   * Checks the fleet as it will be after its plan, if that is due. Only work limits the search, so
   * nothing need be recorded.
   */
  void checkIfDue(boolean searched, DecisionInProgress deciding) {
    Policy policy = context.policy();
    String label = policy.survive();
    long size = (long) inventory.knownServers() * inventory.jobs().size();
    if (label == null || nextCheck() > context.now() || (searched && size > SMALL)) {
      return;
    }
    Duration timeLimit = Searches.extended(policy, FACTOR);
    stale = false;
    dueAt =
        context.now()
            + (size <= TINY ? 0 : Math.min(LONGEST_PAUSE_MILLIS, size / PAIRS_PER_MILLISECOND));
    Problem planned = problems.planned();
    if (planned.servers().stream().allMatch(server -> server.label(label) == null)) {
      tell(
          new Survival(List.of(), List.of(label)),
          NoticeType.SURVIVAL_UNDECIDED,
          "No server has the label " + label + ", which the policy's \"survive\" names.",
          List.of(),
          deciding);
      return;
    }
    SolveOptions options =
        policy.solveOptions().withWorkLimit(SolveOptions.within(timeLimit).workLimit());
    Survival found = Solver.survival(planned, label, options, Backstop.NEVER);
    if (!found.undecided().isEmpty()) {
      dueAt = Math.max(dueAt, context.now() + WAIT * timeLimit.toMillis());
    }
    tell(found, label, planned, deciding);
  }

  private void tell(Survival found, String label, Problem planned, DecisionInProgress deciding) {
    if (found.survives()) {
      tell(
          found,
          NoticeType.SURVIVAL_ASSURED,
          "The fleet could lose any one " + label + " and still place all its jobs.",
          List.of(),
          deciding);
      return;
    }
    boolean fails = !found.fails().isEmpty();
    List<String> domains =
        fails ? found.fails().stream().map(Survival.Failure::domain).toList() : found.undecided();
    Set<String> lost = new HashSet<>(domains);
    List<String> servers =
        planned.servers().stream()
            .filter(server -> lost.contains(requireNonNullElse(server.label(label), server.id())))
            .map(Server::id)
            .toList();
    String which =
        label
            + " "
            + domains.get(0)
            + (domains.size() == 1
                ? ""
                : " (or of " + DecisionInProgress.count(domains.size() - 1, "other") + ")");
    if (fails) {
      tell(
          found,
          NoticeType.SURVIVAL_AT_RISK,
          "The fleet would not survive the loss of "
              + which
              + ": "
              + found.fails().get(0).reason()
              + ".",
          servers,
          deciding);
    } else {
      tell(
          found,
          NoticeType.SURVIVAL_UNDECIDED,
          "The search could not tell in time whether the fleet would survive the loss of "
              + which
              + ".",
          servers,
          deciding);
    }
  }

  private void tell(
      Survival found,
      NoticeType type,
      String message,
      List<String> servers,
      DecisionInProgress deciding) {
    Notice notice = standing == null ? null : standing.notice();
    List<String> named = servers.stream().limit(Limits.MAX_NAMES_PER_NOTICE).toList();
    // Amounts in a reason drift with the loads, and are no news.
    if (notice == null
        || notice.type() != type
        || !notice.servers().equals(named)
        || (named.isEmpty() && !notice.message().equals(message))) {
      notice = deciding.notice(type, message).servers(named).send();
    }
    StandingSurvival latest =
        new StandingSurvival(
            notice,
            found.fails().size(),
            found.fails().stream()
                .limit(MAX_LISTED)
                .map(loss -> new StoredLoss(loss.domain(), loss.reason()))
                .toList(),
            found.undecided().stream().limit(MAX_LISTED).toList());
    if (!latest.equals(standing)) {
      stand(latest);
    }
  }

  /** Returns the latest answer, with its first losses; null if the policy does not ask. */
  public @Nullable Survival answer() {
    return standing == null
        ? null
        : new Survival(
            standing.fails().stream()
                .map(loss -> new Survival.Failure(loss.domain(), loss.reason()))
                .toList(),
            standing.undecided());
  }

  /** Returns how many losses the fleet would not survive, or -1 if there is no answer. */
  public int losses() {
    return standing == null ? -1 : standing.losses();
  }

  private void stand(@Nullable StandingSurvival latest) {
    standing = latest;
    context.changes().mark(Kind.SURVIVAL, 0);
  }

  public @Nullable StateRecord save() {
    return standing;
  }

  void restore(AdvisorState state, SavedRecords saved) {
    stale = state.survivalStale();
    dueAt = state.survivalDueAt();
    saved.one(StandingSurvival.class).ifPresent(this::stand);
  }
}
