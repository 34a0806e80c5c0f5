package dev.minmove.fleet.lifecycle;

import static java.util.Objects.requireNonNull;

import dev.minmove.fleet.inventory.GroupEntry;
import dev.minmove.fleet.inventory.Inventory;
import dev.minmove.fleet.inventory.JobEntry;
import dev.minmove.fleet.inventory.ServerEntry;
import dev.minmove.fleet.state.MoveState;
import dev.minmove.solver.model.Ledger;
import dev.minmove.solver.model.Seat;
import dev.minmove.solver.rules.GroupLimit;
import dev.minmove.solver.waves.SerialStep;
import dev.minmove.solver.waves.WavePlayer;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Plays the planned waves for one group, and finds the first move that breaks its rules. Withdrawn
 * moves that may be under way count throughout. Where a soft group's members end is no matter of
 * safety, but its {@code maxMoving} is.
 */
final class GroupReview {
  /** A move that cannot be made, and why. */
  record Unsafe(TrackedMove step, String why) {}

  private final Inventory inventory;
  private final GroupEntry entry;
  private final Ledger ledger;
  private final WavePlayer player;

  /** The members that may be moving or stopped, though the waves so far have not touched them. */
  private final Set<JobEntry> inDoubt = new HashSet<>();

  private GroupReview(Inventory inventory, GroupEntry entry) {
    this.inventory = inventory;
    this.entry = entry;
    ledger = inventory.ledgers().now();
    player = new WavePlayer(ledger);
  }

  /** Returns the first unsafe move from a wave on, among those in a state that is counted. */
  static Optional<Unsafe> firstUnsafe(
      Inventory inventory,
      GroupEntry entry,
      List<TrackedMove> steps,
      Predicate<MoveState> counted,
      int fromWave) {
    GroupReview review = new GroupReview(inventory, entry);
    List<TrackedMove> planned = steps.stream().filter(step -> counted.test(step.state)).toList();
    try {
      review.noteDoubts(steps, planned);
      return Optional.ofNullable(review.play(planned, fromWave));
    } finally {
      review.player.rewind();
    }
  }

  private void noteDoubts(List<TrackedMove> steps, List<TrackedMove> planned) {
    Set<JobEntry> movingAgain = planned.stream().map(step -> step.job).collect(Collectors.toSet());
    for (TrackedMove step : steps) {
      if (step.state == MoveState.HOLDING) {
        inDoubt.add(step.job);
        if (!movingAgain.contains(step.job)) {
          player.hold(SerialStep.move(step.job.slot(), place(step.job), target(step).slot()));
        }
      }
    }
    if (!entry.seatsWhileMoving().isEmpty() && inventory.health().stoppedJobs() > 0) {
      entry.members().stream().filter(JobEntry::isStopped).forEach(inDoubt::add);
    }
  }

  private @Nullable Unsafe play(List<TrackedMove> planned, int fromWave) {
    Map<Integer, List<TrackedMove>> stops =
        planned.stream()
            .filter(step -> step.stopWave != TrackedMove.LIVE)
            .collect(Collectors.groupingBy(step -> step.stopWave));
    Map<Integer, List<TrackedMove>> starts =
        planned.stream().collect(Collectors.groupingBy(step -> step.wave));
    SortedSet<Integer> waves = new TreeSet<>(stops.keySet());
    waves.addAll(starts.keySet());
    for (int wave : waves) {
      player.reach(wave);
      for (TrackedMove step : stops.getOrDefault(wave, List.of())) {
        player.play(SerialStep.stop(step.job.slot(), place(step.job), target(step).slot()));
        String why = tooManyDisturbed(step);
        if (why != null && (wave >= fromWave || step.wave > wave)) {
          return new Unsafe(step, why);
        }
      }
      Map<JobEntry, TrackedMove> starting = new LinkedHashMap<>();
      starts.getOrDefault(wave, List.of()).forEach(step -> starting.put(step.job, step));
      for (TrackedMove step : starting.values()) {
        boolean restart = step.from == null && step.to.equals(step.job.serverId());
        String why = restart ? null : start(step, starting);
        if (why != null && wave >= fromWave) {
          return new Unsafe(step, why);
        }
      }
      inDoubt.removeAll(starting.keySet());
    }
    return null;
  }

  /** Starts a move, and returns which rule that breaks, if any. */
  private @Nullable String start(TrackedMove step, Map<JobEntry, TrackedMove> starting) {
    String misplaced = entry.group().soft() ? null : misplaced(step, starting);
    player.play(SerialStep.move(step.job.slot(), place(step.job), target(step).slot()));
    String disturbing = tooManyDisturbed(step);
    return disturbing != null ? disturbing : misplaced;
  }

  /** A job that counts as stopped already is not kept waiting by others in doubt. */
  private @Nullable String tooManyDisturbed(TrackedMove step) {
    inDoubt.remove(step.job);
    for (Seat limit : entry.seatsWhileMoving()) {
      long others =
          step.job.isStopped() || step.begun || !runs(step.job)
              ? 0
              : inDoubt.stream().filter(this::runs).count();
      if (player.disturbed(limit) + others > limit.most()) {
        return "the move of job "
            + step.job.id()
            + " would disturb more than "
            + limit.most()
            + " of group "
            + entry.id();
      }
    }
    return null;
  }

  private boolean runs(JobEntry job) {
    return player.runsOn(place(job));
  }

  /** The review of each server holds the limits for one server. */
  private @Nullable String misplaced(TrackedMove step, Map<JobEntry, TrackedMove> starting) {
    ServerEntry target = target(step);
    for (Map.Entry<GroupLimit, Seat> limit : entry.limits().entrySet()) {
      if (!limit.getKey().isPerServer()
          && ledger.spread().isFull(limit.getValue(), place(step.job), target.slot())) {
        return limit.getKey().domain(target.server())
            + " has no place left in group "
            + entry.id()
            + " for job "
            + step.job.id();
      }
    }
    return splits(step, starting)
        ? "the move of job " + step.job.id() + " would split group " + entry.id()
        : null;
  }

  private boolean splits(TrackedMove step, Map<JobEntry, TrackedMove> starting) {
    return entry.group().together()
        && entry.members().stream()
            .filter(GroupReview::isInPlans)
            .anyMatch(
                job ->
                    starting.containsKey(job)
                        ? !requireNonNull(starting.get(job)).to.equals(step.to)
                        : player.isStopped(job.slot()) || target(step).slot() != place(job));
  }

  /** Plans leave out a job on an unknown server, and one with neither load nor place. */
  private static boolean isInPlans(JobEntry job) {
    ServerEntry server = job.server();
    return server == null ? job.hasLoad() : server.isKnown();
  }

  private int place(JobEntry job) {
    return player.place(job.slot());
  }

  private ServerEntry target(TrackedMove step) {
    return requireNonNull(inventory.server(step.to));
  }
}
