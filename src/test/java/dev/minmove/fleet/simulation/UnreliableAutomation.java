package dev.minmove.fleet.simulation;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.output.Plan;
import dev.minmove.solver.Move;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Consumer;

/** An executor that keeps to the contract, but may be slow and may fail its moves. */
final class UnreliableAutomation {
  private static final Duration PLAN_TIMEOUT = Duration.ofMinutes(5);

  private static final class Migration {
    Move move;
    String plan;
    Instant endsAt;
  }

  private final Random random;
  private final SimulatedSite site;
  private final Consumer<Change> reports;
  private final Map<String, Migration> running = new TreeMap<>();
  private final List<Move> awaited = new ArrayList<>();

  /** The target of each job's failed move, while every plan since has repeated that move. */
  private final Map<String, String> failed = new TreeMap<>();

  private Plan plan;
  private int wave;
  private Instant giveUpAt;
  int failPercent;
  int longestSeconds = 20;

  UnreliableAutomation(Random random, SimulatedSite site, Consumer<Change> reports) {
    this.random = random;
    this.site = site;
    this.reports = reports;
  }

  boolean isMoving(String job) {
    return running.containsKey(job);
  }

  boolean isIdle() {
    return plan == null && running.isEmpty();
  }

  void follow(Plan newest) {
    plan = newest;
    wave = 0;
    awaited.clear();
    giveUpAt = newest.expiresAt();
    failed
        .entrySet()
        .retainAll(
            newest.repair().moves().stream()
                .map(move -> Map.entry(move.job(), move.to()))
                .toList());
  }

  void work(Instant now) {
    for (Migration migration : List.copyOf(running.values())) {
      if (!migration.endsAt.isAfter(now)) {
        running.remove(migration.move.job());
        finish(migration, now);
      }
    }
    while (plan != null && awaited.isEmpty()) {
      wave++;
      List<Move> moves = plan.repair().moves();
      if (moves.isEmpty() || wave > moves.get(moves.size() - 1).wave() || !now.isBefore(giveUpAt)) {
        plan = null;
      } else {
        beginWave(plan, now);
      }
    }
  }

  private void beginWave(Plan current, Instant now) {
    for (Move move : current.repair().moves()) {
      SimulatedSite.Task job = site.jobs.get(move.job());
      if (Objects.equals(move.stopWave(), wave)
          && job != null
          && !isMoving(move.job())
          && move.from().equals(job.server)) {
        job.stopped = true;
      }
    }
    for (Move move : current.repair().moves()) {
      if (move.wave() == wave) {
        begin(move, current.id(), now);
      }
    }
  }

  private void begin(Move move, String planId, Instant now) {
    SimulatedSite.Task job = site.jobs.get(move.job());
    Migration migration = running.get(move.job());
    if (migration != null && migration.move.to().equals(move.to())) {
      migration.plan = planId;
      awaited.add(migration.move);
    } else if (job == null || migration != null || move.to().equals(failed.get(move.job()))) {
      fail(planId, move);
    } else if (move.to().equals(job.server) && !job.stopped) {
      reports.accept(new Change.MoveCompleted(planId, move.job()));
    } else if (Objects.equals(move.from(), job.server) || move.to().equals(job.server)) {
      migration = new Migration();
      migration.move = move;
      migration.plan = planId;
      migration.endsAt = now.plusSeconds(1 + random.nextInt(longestSeconds));
      running.put(move.job(), migration);
      awaited.add(move);
    } else {
      fail(planId, move);
      if (job.server != null) {
        reports.accept(Weather.place(move.job(), job.server));
      }
    }
  }

  private void finish(Migration migration, Instant now) {
    Move move = migration.move;
    SimulatedSite.Task job = site.jobs.get(move.job());
    if (awaited.remove(move)) {
      giveUpAt = now.plus(PLAN_TIMEOUT);
    }
    if (job == null || !site.isUp(move.to()) || random.nextInt(100) < failPercent) {
      fail(migration.plan, move);
    } else {
      job.server = move.to();
      job.stopped = false;
      reports.accept(new Change.MoveCompleted(migration.plan, move.job()));
    }
  }

  private void fail(String planId, Move move) {
    reports.accept(new Change.MoveFailed(planId, move.job()));
    failed.put(move.job(), move.to());
    if (plan != null && plan.id().equals(planId)) {
      plan = null;
    }
  }
}
