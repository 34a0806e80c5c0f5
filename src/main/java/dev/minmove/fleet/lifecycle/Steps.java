package dev.minmove.fleet.lifecycle;

import dev.minmove.fleet.inventory.Inventory;
import dev.minmove.fleet.inventory.JobEntry;
import dev.minmove.fleet.inventory.ServerEntry;
import dev.minmove.fleet.state.Clock;
import dev.minmove.fleet.state.Context;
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
import org.jspecify.annotations.Nullable;

/** All of a fleet's steps and the indexes on them. It keeps each job's destination true to them. */
final class Steps {
  private static final Comparator<Step> BY_WAVE =
      Comparator.<Step>comparingInt(step -> step.wave).thenComparingLong(step -> step.sequence);

  final StepQueue open = new StepQueue(step -> step.state.isOpen(), step -> step.wave);
  final StepQueue waiting = inState(MoveState.WAITING);
  final StepQueue proposed = inState(MoveState.PROPOSED);
  final StepQueue holding = inState(MoveState.HOLDING);
  final StepQueue timed =
      new StepQueue(step -> step.deadline != Clock.NEVER, step -> step.deadline);
  final StepQueue ended = new StepQueue(step -> step.endedAt != Clock.NONE, step -> step.endedAt);

  /** Open steps with a stop. One may be taken out once its job counts as stopped. */
  final StepQueue stops =
      new StepQueue(
          step -> step.state.isOpen() && step.stopWave != Step.LIVE, step -> step.stopWave);

  /** The servers whose arrivals may no longer fit. */
  final NavigableSet<String> suspects = new TreeSet<>();

  private final List<StepQueue> queues =
      List.of(open, waiting, proposed, holding, timed, ended, stops);
  private final Context context;
  private final Inventory inventory;
  private final Slots<Step> slots = new Slots<>();
  private final Map<JobEntry, List<Step>> byJob = new HashMap<>();
  private final Map<String, Set<Step>> arrivals = new HashMap<>();
  private final Map<String, Set<Step>> departures = new HashMap<>();
  private long made;

  Steps(Context context, Inventory inventory) {
    this.context = context;
    this.inventory = inventory;
  }

  private static StepQueue inState(MoveState state) {
    return new StepQueue(step -> step.state == state, step -> step.wave);
  }

  void add(JobEntry job, String to, Consumer<Step> fields) {
    Step step = new Step(slots.free(), made++, job, to);
    fields.accept(step);
    insert(step);
  }

  private void insert(Step step) {
    slots.put(step.slot, step);
    byJob.computeIfAbsent(step.job, unused -> new ArrayList<>(1)).add(step);
    index(step);
    project(step.job);
  }

  void change(Step step, Consumer<Step> fields) {
    unindex(step);
    fields.accept(step);
    index(step);
    project(step.job);
  }

  void forget(Step step) {
    unindex(step);
    slots.remove(step.slot);
    byJob.computeIfPresent(
        step.job, (job, steps) -> steps.remove(step) && steps.isEmpty() ? null : steps);
    project(step.job);
  }

  private void index(Step step) {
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

  private void unindex(Step step) {
    queues.forEach(queue -> queue.remove(step));
    removeFrom(arrivals, step.to, step);
    if (step.from != null) {
      removeFrom(departures, step.from, step);
      suspect(step.from);
    }
    context.changes().mark(Kind.MOVE, step.slot);
  }

  private static void removeFrom(Map<String, Set<Step>> index, String server, Step step) {
    index.computeIfPresent(
        server, (id, steps) -> steps.remove(step) && steps.isEmpty() ? null : steps);
  }

  void suspect(String server) {
    if (arrivals.containsKey(server)) {
      suspects.add(server);
    }
  }

  private void project(JobEntry job) {
    place(job, job.server(), job.isStopped());
  }

  /** Says where a job is now. A stopped job needs a place until a step gives it one. */
  void place(JobEntry job, @Nullable ServerEntry server, boolean mayBeStopped) {
    boolean stopped = mayBeStopped && server != null && server.isKnown();
    ServerEntry destination = stopped ? null : server;
    for (Step step : byJob.getOrDefault(job, List.of())) {
      if (step.state.isPlanned()) {
        destination = inventory.server(step.to);
      }
    }
    inventory.place(job, server, destination, stopped);
  }

  /** Returns a job's steps, oldest first. */
  List<Step> of(JobEntry job) {
    return byJob.isEmpty() ? List.of() : List.copyOf(byJob.getOrDefault(job, List.of()));
  }

  /** Returns the planned and holding steps that go to a server, in order of wave. */
  List<Step> arrivalsAt(String server) {
    return arrivals.getOrDefault(server, Set.of()).stream().sorted(BY_WAVE).toList();
  }

  /** Returns the planned and holding steps that leave a server, in order of wave. */
  List<Step> departuresFrom(String server) {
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
    Step step = slots.find(slot);
    return step == null ? null : step.save();
  }

  void restore(List<StoredMove> saved, long made) {
    this.made = made;
    saved.stream()
        .sorted(Comparator.comparingLong(StoredMove::sequence))
        .forEach(stored -> insert(Step.restore(stored, inventory.jobs().get(stored.job()))));
  }
}
