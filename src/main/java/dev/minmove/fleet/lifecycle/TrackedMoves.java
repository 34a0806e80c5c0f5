package dev.minmove.fleet.lifecycle;

import dev.minmove.fleet.inventory.GroupEntry;
import dev.minmove.fleet.inventory.Inventory;
import dev.minmove.fleet.inventory.JobEntry;
import dev.minmove.fleet.inventory.ServerEntry;
import dev.minmove.fleet.state.FleetClock;
import dev.minmove.fleet.state.FleetContext;
import dev.minmove.fleet.state.MoveState;
import dev.minmove.fleet.state.Slots;
import dev.minmove.fleet.state.StateKey.Kind;
import dev.minmove.fleet.state.StateRecord;
import dev.minmove.fleet.state.StateRecord.StoredMove;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All of a fleet's steps and the indexes on them. It keeps each job's destination true to them. */
final class TrackedMoves {
  private static final Comparator<TrackedMove> BY_WAVE =
      Comparator.<TrackedMove>comparingInt(step -> step.wave)
          .thenComparingLong(step -> step.sequence);

  final TrackedMoveQueue open =
      new TrackedMoveQueue(step -> step.state.isOpen(), step -> step.wave);
  final TrackedMoveQueue waiting = inState(MoveState.WAITING);
  final TrackedMoveQueue proposed = inState(MoveState.PROPOSED);
  final TrackedMoveQueue holding = inState(MoveState.HOLDING);
  final TrackedMoveQueue timed =
      new TrackedMoveQueue(step -> step.deadline != FleetClock.NEVER, step -> step.deadline);
  final TrackedMoveQueue ended =
      new TrackedMoveQueue(step -> step.endedAt != FleetClock.NONE, step -> step.endedAt);

  /** Open steps with a stop. One may be taken out once its job counts as stopped. */
  final TrackedMoveQueue stops =
      new TrackedMoveQueue(
          step -> step.state.isOpen() && step.stopWave != TrackedMove.LIVE, step -> step.stopWave);

  /** The servers whose arrivals may no longer fit. */
  final NavigableSet<String> suspects = new TreeSet<>();

  /** The groups whose members' moves may no longer keep their rules. */
  final NavigableSet<String> suspectGroups = new TreeSet<>();

  private final List<TrackedMoveQueue> queues =
      List.of(open, waiting, proposed, holding, timed, ended, stops);
  private final FleetContext context;
  private final Inventory inventory;
  private final Slots<TrackedMove> slots = new Slots<>();
  private final Map<JobEntry, List<TrackedMove>> byJob = new HashMap<>();
  private final Map<String, Set<TrackedMove>> arrivals = new HashMap<>();
  private final Map<String, Set<TrackedMove>> departures = new HashMap<>();
  private long made;

  TrackedMoves(FleetContext context, Inventory inventory) {
    this.context = context;
    this.inventory = inventory;
  }

  private static TrackedMoveQueue inState(MoveState state) {
    return new TrackedMoveQueue(step -> step.state == state, step -> step.wave);
  }

  void add(JobEntry job, String to, Consumer<TrackedMove> fields) {
    TrackedMove step = new TrackedMove(slots.free(), made++, job, to);
    fields.accept(step);
    insert(step);
  }

  private void insert(TrackedMove step) {
    slots.put(step.slot, step);
    byJob.computeIfAbsent(step.job, unused -> new ArrayList<>(1)).add(step);
    index(step);
    project(step.job);
  }

  void change(TrackedMove step, Consumer<TrackedMove> fields) {
    unindex(step);
    fields.accept(step);
    index(step);
    project(step.job);
  }

  void forget(TrackedMove step) {
    unindex(step);
    slots.remove(step.slot);
    byJob.computeIfPresent(
        step.job, (job, steps) -> steps.remove(step) && steps.isEmpty() ? null : steps);
    project(step.job);
  }

  private void index(TrackedMove step) {
    queues.forEach(queue -> queue.offer(step));
    if (step.state.isPlanned() || step.state == MoveState.HOLDING) {
      arrivals.computeIfAbsent(step.to, unused -> new HashSet<>()).add(step);
      if (step.from != null) {
        departures.computeIfAbsent(step.from, unused -> new HashSet<>()).add(step);
      }
    }
    suspect(step.to);
    context.changes().mark(Kind.MOVE, step.slot);
  }

  private void unindex(TrackedMove step) {
    queues.forEach(queue -> queue.remove(step));
    removeFrom(arrivals, step.to, step);
    if (step.from != null) {
      removeFrom(departures, step.from, step);
      suspect(step.from);
    }
    context.changes().mark(Kind.MOVE, step.slot);
  }

  private static void removeFrom(
      Map<String, Set<TrackedMove>> index, String server, TrackedMove step) {
    index.computeIfPresent(
        server, (id, steps) -> steps.remove(step) && steps.isEmpty() ? null : steps);
  }

  void suspect(String server) {
    if (arrivals.containsKey(server)) {
      suspects.add(server);
    }
  }

  void suspectGroup(String group) {
    if (!arrivals.isEmpty()) {
      suspectGroups.add(group);
    }
  }

  /** Returns the planned and holding steps of a group's members, in order of wave. */
  List<TrackedMove> of(GroupEntry group) {
    Stream<JobEntry> jobs =
        group.members().size() < byJob.size()
            ? group.members().stream()
            : byJob.keySet().stream().filter(job -> job.rules().groups().contains(group.id()));
    return jobs.flatMap(job -> of(job).stream())
        .filter(step -> step.state.isPlanned() || step.state == MoveState.HOLDING)
        .sorted(BY_WAVE)
        .toList();
  }

  private void project(JobEntry job) {
    place(job, job.server(), job.isStopped());
  }

  /** Says where a job is now. A stopped job needs a place until a step gives it one. */
  void place(JobEntry job, @Nullable ServerEntry server, boolean mayBeStopped) {
    boolean stopped = mayBeStopped && server != null && server.isKnown();
    ServerEntry destination = stopped ? null : server;
    for (TrackedMove step : byJob.getOrDefault(job, List.of())) {
      if (step.state.isPlanned()) {
        destination = inventory.server(step.to);
      }
    }
    inventory.place(job, server, destination, stopped);
    job.rules().groups().forEach(this::suspectGroup);
  }

  /** Returns a job's steps, oldest first. */
  List<TrackedMove> of(JobEntry job) {
    return byJob.isEmpty() ? List.of() : List.copyOf(byJob.getOrDefault(job, List.of()));
  }

  /** Returns the planned and holding steps that go to a server, in order of wave. */
  List<TrackedMove> arrivalsAt(String server) {
    return arrivals.getOrDefault(server, Set.of()).stream().sorted(BY_WAVE).toList();
  }

  /** Returns the planned and holding steps that leave a server, in order of wave. */
  List<TrackedMove> departuresFrom(String server) {
    return departures.getOrDefault(server, Set.of()).stream().sorted(BY_WAVE).toList();
  }

  /** Returns how many waves lie before the first of a plan that is made now. */
  int shift() {
    return (int) open.keyFrom(Long.MIN_VALUE, 1) - 1;
  }

  long made() {
    return made;
  }

  @Nullable StateRecord save(int slot) {
    TrackedMove step = slots.find(slot);
    return step == null ? null : step.save();
  }

  void restore(List<StoredMove> saved, long made) {
    this.made = made;
    saved.stream()
        .sorted(Comparator.comparingLong(StoredMove::sequence))
        .forEach(stored -> insert(TrackedMove.restore(stored, inventory.jobs().get(stored.job()))));
  }
}
