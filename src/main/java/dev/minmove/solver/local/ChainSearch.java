package dev.minmove.solver.local;

import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.IntList;
import dev.minmove.solver.model.IntSet;
import dev.minmove.solver.model.SeededRandom;
import dev.minmove.solver.model.WorkBudget;

/**
 * Weighted local search. Each step takes one broken server and makes the best chain of one or two
 * moves through it. It may overload other servers on the way, but keeps the cost under a ceiling: a
 * move that exceeds it is paid for by sending another job home.
 */
final class ChainSearch {
  static final long NO_CEILING = Long.MAX_VALUE;

  private static final int NO_JOB = Placement.NO_JOB;

  // A step looks at no more jobs of one server, and no more servers that could spare a move.
  private static final int MAX_JOBS = 24;
  private static final int MAX_HOMES = 32;

  /** The penalty that an avoidable move must remove to be worth it, while there is no ceiling. */
  private static final double PRICE_OF_A_MOVE = 3;

  /** Of chains that are otherwise equal, the cheaper is better. */
  private static final double TIE_BREAK = 1e-3;

  private static final double ROUNDING = 1e-9;

  private final Placement placement;
  private final Instance instance;
  private final WorkBudget budget;
  private final long[] leastLeaving;
  private final ViolationWeights penalties;
  private final IntSet inPlay;
  private final IntSet overspent;
  private final long[] restsUntil;
  private final SeededRandom random;
  private final Candidates candidates;
  private final HarmScreen targetScreen;
  private final HarmScreen partnerScreen;
  private final double[] partnerCharge;
  private final double[] partnerCost;
  private final double typicalCost;
  private long ceiling = NO_CEILING;
  private long step;
  private long evaluations;
  private long screened;
  private double pricePerCost;

  private double bestChange;
  private int firstJob;
  private int firstTarget;
  private int secondJob;
  private int secondTarget;
  private double targetChange;

  /**
   * Starts with no server in play.
   *
   * @param leastLeaving for each server, a lower bound on the cost of the jobs that leave it
   */
  ChainSearch(Placement placement, long[] leastLeaving, WorkBudget budget) {
    this.placement = placement;
    this.leastLeaving = leastLeaving;
    this.budget = budget;
    random = budget.random(1);
    instance = placement.instance();
    penalties = new ViolationWeights(placement);
    inPlay = new IntSet(instance.servers());
    overspent = new IntSet(instance.servers());
    candidates = new Candidates(placement, inPlay, this::movable, random);
    targetScreen = new HarmScreen(placement, penalties, candidates.mostTargets());
    partnerScreen = new HarmScreen(placement, penalties, candidates.mostPartners());
    partnerCharge = new double[candidates.mostPartners()];
    partnerCost = new double[partnerCharge.length];
    restsUntil = new long[instance.jobs()];
    double sum = 0;
    for (int job = 0; job < instance.jobs(); job++) {
      sum += instance.cost(job);
    }
    typicalCost = sum / Math.max(1, instance.jobs());
    budget.spend(instance.jobs());
  }

  /** Sets whether a server is to be repaired and may receive jobs. */
  void setInPlay(int server, boolean plays) {
    inPlay.set(server, plays);
    refresh(server);
  }

  /** Takes note that a server's jobs have changed. */
  void refresh(int server) {
    if (server == Instance.NOWHERE) {
      return;
    }
    boolean plays = inPlay.contains(server);
    overspent.set(server, plays && placement.costOfLeavers(server) > leastLeaving[server]);
    if (plays) {
      penalties.update(server);
    } else {
      penalties.forget(server);
    }
  }

  /** Returns whether every server in play is legal, at a cost within the ceiling. */
  boolean solved() {
    return penalties.broken().isEmpty() && placement.cost() <= ceiling;
  }

  double typicalCost() {
    return typicalCost;
  }

  void setCeiling(long cost) {
    ceiling = cost;
  }

  /** Moves a job to the server in play that it harms least; false if none may take it. */
  boolean force(int job) {
    drawTargets();
    int target = bestTarget(job, Instance.NOWHERE);
    for (int i = 0; i < inPlay.size() && target == Instance.NOWHERE; i++) {
      target = mayTake(inPlay.get(i), job) ? inPlay.get(i) : Instance.NOWHERE;
      evaluations++;
    }
    charge();
    if (target != Instance.NOWHERE) {
      move(job, target);
    }
    return target != Instance.NOWHERE;
  }

  void move(int job, int target) {
    int source = placement.serverOf(job);
    placement.move(job, target);
    refresh(source);
    refresh(target);
    placement.takeBystanders(this::refresh);
    restsUntil[job] = step + 1;
    evaluations += 10;
  }

  void step() {
    step++;
    IntSet broken = penalties.broken();
    if (!broken.isEmpty()) {
      int server = broken.get(random.below(broken.size()));
      findBestChain(server);
      if (bestChange >= 0) {
        penalties.raise(server);
      } else {
        move(firstJob, firstTarget);
        if (secondJob != NO_JOB) {
          move(secondJob, secondTarget);
        }
      }
    }
    while (placement.cost() > ceiling) {
      int job = cheapestToSendHome();
      if (job == NO_JOB) {
        break;
      }
      move(job, instance.home(job));
    }
    charge();
  }

  private void charge() {
    int resources = instance.resources();
    long exact =
        evaluations * (instance.rules().counters() == 0 ? 3 + resources : 8 + resources) / 4;
    // A large fleet does not fit the processor's cache, so the same look takes longer.
    budget.spend(20 + (instance.jobs() > 30_000 ? 2 : 1) * exact + screened * (2 + resources) / 24);
    evaluations = 0;
    screened = 0;
  }

  private void drawTargets() {
    candidates.drawTargets();
    targetScreen.showTargets(candidates.targets);
    evaluations += 3L * candidates.targets.size() / 2;
  }

  private void drawPartners(int server) {
    candidates.drawPartners(server);
    partnerScreen.showPartners(candidates.partners);
    for (int i = 0; i < candidates.partners.size(); i++) {
      int partner = candidates.partners.get(i);
      partnerCost[i] = (double) placement.costChange(partner, server);
      partnerCharge[i] =
          ceiling == NO_CEILING ? (double) avoidableCost(partner, server) : partnerCost[i];
    }
    evaluations += 3L * candidates.partners.size() / 2;
  }

  private void findBestChain(int server) {
    bestChange = Double.POSITIVE_INFINITY;
    firstJob = NO_JOB;
    if (ceiling == NO_CEILING) {
      pricePerCost = PRICE_OF_A_MOVE / typicalCost;
    } else {
      int refund = cheapestToSendHome();
      pricePerCost = refund == NO_JOB ? 1e9 : Math.max(0, harmOfSendingHome(refund));
    }
    drawTargets();
    drawPartners(server);
    IntList jobs = placement.jobsOn(server);
    int count = Math.min(MAX_JOBS, jobs.size());
    int start = random.below(jobs.size());
    int visitor = NO_JOB;
    for (int i = 0; i < count; i++) {
      int job = jobs.get(count < jobs.size() ? random.below(jobs.size()) : (start + i) % count);
      if (movable(job) && penalties.change(server, NO_JOB, job) < 0) {
        tryLeaving(job, server);
        trySwaps(job, server);
        visitor = mayGoHome(job) ? job : visitor;
      }
      evaluations += 3;
    }
    if (visitor != NO_JOB) {
      tryReplacing(visitor, server);
    }
  }

  /** The job leaves, alone or to make way for one that left this server earlier. */
  private void tryLeaving(int job, int server) {
    double relief = penalties.change(server, NO_JOB, job);
    if (mayGoHome(job)) {
      int home = instance.home(job);
      consider(relief + penalties.change(home, job, NO_JOB), job, home, NO_JOB, 0);
    }
    int target = bestTarget(job, Instance.NOWHERE);
    if (target == Instance.NOWHERE) {
      return;
    }
    consider(relief + targetChange, job, target, NO_JOB, 0);
    for (int i = 0; i < candidates.leavers.size(); i++) {
      int leaver = candidates.leavers.get(i);
      int host = placement.serverOf(leaver);
      if (host != target) {
        double change =
            targetChange
                + penalties.change(server, leaver, job)
                + penalties.change(host, NO_JOB, leaver);
        consider(change, job, target, leaver, server);
      }
    }
    evaluations += 2L * candidates.leavers.size();
  }

  private void trySwaps(int job, int server) {
    double[] least = partnerScreen.swaps(job);
    // Only where the job would go home does it cost less than this, and that is always weighed.
    double cost = (double) placement.costChange(job, Instance.NOWHERE);
    boolean capped = ceiling != NO_CEILING;
    double charge =
        capped ? placement.cost() - ceiling + cost : (double) avoidableCost(job, Instance.NOWHERE);
    double leastCharge = capped ? 0 : Double.NEGATIVE_INFINITY;
    double perCost = TIE_BREAK / typicalCost;
    int count = candidates.partners.size();
    for (int i = 0; i < count; i++) {
      least[i] +=
          pricePerCost * Math.max(leastCharge, charge + partnerCharge[i])
              + perCost * (cost + partnerCost[i]);
    }
    int home = instance.home(job) == server ? Instance.NOWHERE : instance.home(job);
    for (int i = 0; i < count; i++) {
      if (least[i] < Math.min(0, bestChange) - ROUNDING
          || (home != Instance.NOWHERE && placement.serverOf(candidates.partners.get(i)) == home)) {
        int partner = candidates.partners.get(i);
        int host = placement.serverOf(partner);
        double here = penalties.change(server, partner, job);
        if (here < 0 && instance.allows(job, host)) {
          consider(here + penalties.change(host, job, partner), job, host, partner, server);
        }
        evaluations += 2;
      }
    }
    screened += 40 + 2L * count;
  }

  /** A visitor goes home, and another job leaves from there instead. */
  private void tryReplacing(int visitor, int server) {
    int home = instance.home(visitor);
    double relief = penalties.change(server, NO_JOB, visitor);
    IntList jobs = placement.jobsOn(home);
    int start = random.below(jobs.size());
    for (int i = 0; i < Math.min(MAX_JOBS, jobs.size()); i++) {
      int job = jobs.get((start + i) % jobs.size());
      double atHome = penalties.change(home, visitor, job);
      evaluations += 2;
      if (!movable(job) || relief + atHome >= bestChange) {
        continue;
      }
      if (instance.allows(job, server)) {
        consider(atHome + penalties.change(server, job, visitor), visitor, home, job, server);
      }
      int target = bestTarget(job, server);
      if (target != Instance.NOWHERE) {
        consider(relief + atHome + targetChange, visitor, home, job, target);
      }
    }
  }

  private void consider(double penaltyChange, int job, int target, int other, int otherTarget) {
    long costChange =
        placement.costChange(job, target)
            + (other == NO_JOB ? 0 : placement.costChange(other, otherTarget));
    long charged =
        ceiling == NO_CEILING
            ? avoidableCost(job, target) + (other == NO_JOB ? 0 : avoidableCost(other, otherTarget))
            : Math.max(0, placement.cost() + costChange - ceiling);
    double change = penaltyChange + pricePerCost * charged + TIE_BREAK * costChange / typicalCost;
    if (change < bestChange) {
      bestChange = change;
      firstJob = job;
      firstTarget = target;
      secondJob = other;
      secondTarget = otherTarget;
    }
  }

  /** Returns the change in cost, less any part that the job's home must spend in any repair. */
  private long avoidableCost(int job, int target) {
    int home = instance.home(job);
    long change = placement.costChange(job, target);
    if (home == Instance.NOWHERE) {
      return change;
    }
    long beyond = placement.costOfLeavers(home) - leastLeaving[home];
    return Math.max(0, beyond + change) - Math.max(0, beyond);
  }

  /** Returns the sampled server that a job harms least, and leaves the harm in targetChange. */
  private int bestTarget(int job, int except) {
    int best = Instance.NOWHERE;
    targetChange = Double.POSITIVE_INFINITY;
    double[] least = targetScreen.arrivals(job);
    for (int i = 0; i < candidates.targets.size() && targetChange > 0; i++) {
      int target = candidates.targets.get(i);
      if (least[i] < targetChange && target != except && mayTake(target, job)) {
        double change =
            instance.rules().counters() == 0 ? least[i] : penalties.change(target, job, NO_JOB);
        best = change < targetChange ? target : best;
        targetChange = Math.min(change, targetChange);
        evaluations++;
      }
    }
    screened += 20 + candidates.targets.size();
    return best;
  }

  /** Passes over a job whose home needs every move that it has, as that could never be repaired. */
  private int cheapestToSendHome() {
    int best = NO_JOB;
    double leastHarm = Double.POSITIVE_INFINITY;
    int start = random.below(overspent.size());
    for (int i = 0; i < Math.min(MAX_HOMES, overspent.size()); i++) {
      int home = overspent.get((start + i) % overspent.size());
      IntList gone = placement.leaversOf(home);
      for (int k = 0; k < gone.size(); k++) {
        int job = gone.get(k);
        if (mayTake(home, job)) {
          double harm = harmOfSendingHome(job) + (movable(job) ? 0 : 1e6);
          evaluations += 2;
          if (harm < leastHarm) {
            leastHarm = harm;
            best = job;
          }
        }
      }
      evaluations++;
    }
    return best;
  }

  private double harmOfSendingHome(int job) {
    return (penalties.change(instance.home(job), job, NO_JOB)
            + penalties.change(placement.serverOf(job), NO_JOB, job))
        / instance.cost(job);
  }

  private boolean mayGoHome(int job) {
    int home = instance.home(job);
    return home != Instance.NOWHERE && inPlay.contains(home) && mayTake(home, job);
  }

  private boolean mayTake(int server, int job) {
    return server != placement.serverOf(job) && instance.allows(job, server);
  }

  private boolean movable(int job) {
    return !instance.pinned(job) && restsUntil[job] < step;
  }
}
