package dev.minmove.solver.partial;

import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.IntList;
import dev.minmove.solver.model.IntSet;
import dev.minmove.solver.model.SeededRandom;
import dev.minmove.solver.model.WorkBudget;
import java.util.Arrays;

/**
 * Improves a partial repair a few jobs at a time. Each time it draws a job that has moved or is in
 * trouble, some servers and some of their jobs, and solves that much exactly.
 */
final class Neighbourhoods {
  private static final int JOBS = 9;
  private static final long WORK_ON_EACH = 20_000;

  private final HarmlessAssignment state;
  private final Instance instance;
  private final int[] serverOf;
  private final WorkBudget budget;
  private final SeededRandom random;
  private final IntSet moved;
  private final IntSet troubled;
  private final IntList[] visitors;
  private final IntSet jobs;
  private final IntSet servers;

  Neighbourhoods(HarmlessAssignment state, WorkBudget budget) {
    this.state = state;
    this.budget = budget;
    instance = state.instance();
    serverOf = state.servers();
    random = budget.random(4);
    moved = new IntSet(instance.jobs());
    troubled = new IntSet(instance.jobs());
    jobs = new IntSet(instance.jobs());
    servers = new IntSet(instance.servers());
    visitors = new IntList[instance.servers()];
    Arrays.setAll(visitors, unused -> new IntList());
    for (int job = 0; job < instance.jobs(); job++) {
      note(job);
    }
    budget.spend(4L * instance.jobs());
  }

  /** Goes on until it has gained nothing in this much work. */
  void run(long patience) {
    long giveUpAt = budget.work() + patience;
    while (moved.size() + troubled.size() > 0 && budget.work() < giveUpAt && !budget.exhausted()) {
      draw();
      int[] free = jobs.toArray();
      if (new ExactRelief(state, free, servers.toArray(), budget.stage(0, WORK_ON_EACH))
          .improve()) {
        giveUpAt = budget.work() + patience;
        Arrays.stream(free).forEach(this::note);
      }
    }
  }

  /** The lists may keep a job that has since gone on or come right; that only wastes a draw. */
  private void note(int job) {
    moved.set(job, serverOf[job] != instance.home(job));
    troubled.set(job, !instance.pinned(job) && state.inTrouble(job));
    if (moved.contains(job)) {
      visitors[serverOf[job]].add(job);
    }
  }

  private void draw() {
    clear(jobs);
    clear(servers);
    int first =
        any(moved.isEmpty() || (!troubled.isEmpty() && random.below(2) == 0) ? troubled : moved);
    add(first);
    int home = instance.home(first);
    if (home != Instance.NOWHERE) {
      // The jobs that left the same server may do better in another's place, or one in that of two.
      int[] residents = instance.residents(home);
      servers.set(home, instance.accepts(home));
      for (int i = 0; i < 3; i++) {
        add(residents[random.below(residents.length)]);
      }
    }
    if (!troubled.isEmpty() && random.below(2) == 0) {
      add(any(troubled));
    }
    if (!moved.isEmpty() && random.below(2) == 0) {
      add(any(moved));
    }
    for (int wanted = 2 + random.below(3), i = 0; servers.size() < wanted && i < 8; i++) {
      int server = roomyServer();
      servers.set(server, servers.contains(server) || instance.accepts(server));
    }
    for (int i = 0; i < 3 * JOBS && jobs.size() < JOBS && !servers.isEmpty(); i++) {
      addOneOf(any(servers));
    }
    budget.spend(200);
  }

  private int roomyServer() {
    int best = random.below(instance.servers());
    int resource = random.below(instance.resources());
    for (int rivals = random.below(4); rivals > 0; rivals--) {
      int server = random.below(instance.servers());
      if (state.ledger().free(server, resource) > state.ledger().free(best, resource)) {
        best = server;
      }
    }
    return best;
  }

  private void addOneOf(int server) {
    int[] residents = instance.residents(server);
    IntList others = visitors[server];
    int place = random.below(residents.length + 2 * others.size());
    if (residents.length + others.size() > 0) {
      int job = place < residents.length ? residents[place] : others.get(place % others.size());
      if (serverOf[job] == server) {
        add(job);
      }
    }
  }

  private void add(int job) {
    if (!instance.pinned(job)) {
      jobs.set(job, true);
      if (moved.contains(job)) {
        servers.set(serverOf[job], true);
      }
    }
  }

  private int any(IntSet set) {
    return set.get(random.below(set.size()));
  }

  private static void clear(IntSet set) {
    while (!set.isEmpty()) {
      set.set(set.get(set.size() - 1), false);
    }
  }
}
