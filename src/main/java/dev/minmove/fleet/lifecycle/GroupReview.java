package dev.minmove.fleet.lifecycle;

import static java.util.Objects.requireNonNull;

import dev.minmove.fleet.inventory.GroupEntry;
import dev.minmove.fleet.inventory.Inventory;
import dev.minmove.fleet.inventory.JobEntry;
import dev.minmove.fleet.inventory.ServerEntry;
import dev.minmove.fleet.state.MoveState;
import dev.minmove.solver.Group;
import dev.minmove.solver.ServerState;
import dev.minmove.solver.rules.GroupLimit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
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
  private final Group group;
  private final List<TrackedMove> planned;
  private final Map<JobEntry, ServerEntry> places = new HashMap<>();
  private final Map<Map.Entry<GroupLimit, String>, Integer> seats = new HashMap<>();
  private final Set<JobEntry> stoppedByPlan = new HashSet<>();

  /** The members that may be moving or stopped, whatever the plan says. */
  private final Set<JobEntry> inDoubt = new HashSet<>();

  GroupReview(
      Inventory inventory,
      GroupEntry entry,
      List<TrackedMove> steps,
      Predicate<MoveState> counted) {
    this.inventory = inventory;
    this.entry = entry;
    group = entry.group().soft() ? entry.group().yielding() : entry.group();
    planned = steps.stream().filter(step -> counted.test(step.state)).toList();
    Set<JobEntry> movingAgain = planned.stream().map(step -> step.job).collect(Collectors.toSet());
    for (TrackedMove step : steps) {
      if (step.state == MoveState.HOLDING) {
        inDoubt.add(step.job);
        if (!movingAgain.contains(step.job)) {
          count(step, target(step), 1);
        }
      }
    }
    if (group.maxMoving() != null && inventory.health().stoppedJobs() > 0) {
      entry.members().stream().filter(JobEntry::isStopped).forEach(inDoubt::add);
    }
  }

  /** Returns the first unsafe move from a wave on. */
  Optional<Unsafe> play(int fromWave) {
    NavigableMap<Integer, List<TrackedMove>> waves = new TreeMap<>();
    for (TrackedMove step : planned) {
      waves.computeIfAbsent(step.wave, unused -> new ArrayList<>()).add(step);
      if (step.stopWave != TrackedMove.LIVE && step.stopWave < step.wave) {
        waves.computeIfAbsent(step.stopWave, unused -> new ArrayList<>()).add(step);
      }
    }
    for (Map.Entry<Integer, List<TrackedMove>> wave : waves.entrySet()) {
      Unsafe unsafe = play(wave.getKey(), wave.getValue(), wave.getKey() >= fromWave);
      if (unsafe != null) {
        return Optional.of(unsafe);
      }
    }
    return Optional.empty();
  }

  private @Nullable Unsafe play(int wave, List<TrackedMove> steps, boolean ahead) {
    for (TrackedMove step : steps) {
      if (step.stopWave == wave && stoppedByPlan.add(step.job)) {
        count(step, place(step.job), -1);
      }
    }
    Map<JobEntry, TrackedMove> starts = new LinkedHashMap<>();
    steps.stream().filter(step -> step.wave == wave).forEach(step -> starts.put(step.job, step));
    Set<JobEntry> disturbed = new HashSet<>(stoppedByPlan);
    steps.forEach(step -> disturbed.remove(step.job));
    for (TrackedMove step : steps) {
      boolean restart = step.from == null && step.to.equals(step.job.serverId());
      String why = restart ? null : tooManyDisturbed(step, disturbed);
      if (step.wave == wave && !restart) {
        count(step, target(step), 1);
        why = why != null ? why : overfull(step);
        why =
            why != null || !splits(step, starts)
                ? why
                : "the move of job " + step.job.id() + " would split group " + group.id();
      }
      if (why != null && (ahead || step.wave > wave)) {
        return new Unsafe(step, why);
      }
    }
    for (TrackedMove step : starts.values()) {
      if (!stoppedByPlan.remove(step.job)) {
        count(step, place(step.job), -1);
      }
      places.put(step.job, target(step));
      inDoubt.remove(step.job);
    }
    return null;
  }

  /** A job that counts as stopped already is not kept waiting by others in doubt. */
  private @Nullable String tooManyDisturbed(TrackedMove step, Set<JobEntry> disturbed) {
    Integer most = group.maxMoving();
    disturbed.add(step.job);
    if (most == null) {
      return null;
    }
    Stream<JobEntry> others =
        step.job.isStopped() || step.begun || !runs(step.job) ? Stream.of() : inDoubt.stream();
    return Stream.concat(disturbed.stream(), others).distinct().filter(this::runs).count() <= most
        ? null
        : "the move of job "
            + step.job.id()
            + " would disturb more than "
            + most
            + " of group "
            + group.id();
  }

  private boolean runs(JobEntry job) {
    ServerEntry server = place(job);
    return server != null && server.server().state() != ServerState.DOWN;
  }

  private @Nullable String overfull(TrackedMove step) {
    for (GroupLimit limit : crossed(step)) {
      String domain = limit.domain(target(step).server());
      if (entry.now().members(limit, domain) + seats.getOrDefault(Map.entry(limit, domain), 0)
          > limit.most()) {
        return domain + " has no place left in group " + group.id() + " for job " + step.job.id();
      }
    }
    return null;
  }

  private boolean splits(TrackedMove step, Map<JobEntry, TrackedMove> starts) {
    return group.together()
        && entry.members().stream()
            .filter(this::isInPlans)
            .anyMatch(
                job ->
                    starts.containsKey(job)
                        ? !requireNonNull(starts.get(job)).to.equals(step.to)
                        : stoppedByPlan.contains(job) || !target(step).equals(place(job)));
  }

  /** Plans leave out a job on an unknown server, and one with neither load nor place. */
  private boolean isInPlans(JobEntry job) {
    ServerEntry server = job.server();
    return server == null ? job.hasLoad() : server.isKnown();
  }

  /**
   * Counts a job in or out at one end of its move, for the limits in which that takes it to another
   * domain.
   */
  private void count(TrackedMove step, @Nullable ServerEntry end, int sign) {
    if (end != null) {
      crossed(step)
          .forEach(
              limit ->
                  seats.merge(Map.entry(limit, limit.domain(end.server())), sign, Integer::sum));
    }
  }

  /** The review of each server holds the limits for one server. */
  private List<GroupLimit> crossed(TrackedMove step) {
    ServerEntry from = place(step.job);
    return GroupLimit.of(group).stream()
        .filter(limit -> !limit.isPerServer())
        .filter(
            limit ->
                from == null
                    || !limit.domain(from.server()).equals(limit.domain(target(step).server())))
        .toList();
  }

  private @Nullable ServerEntry place(JobEntry job) {
    return places.getOrDefault(job, job.server());
  }

  private ServerEntry target(TrackedMove step) {
    return requireNonNull(inventory.server(step.to));
  }
}
