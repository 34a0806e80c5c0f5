package dev.minmove.demo;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.output.Plan;
import dev.minmove.solver.Move;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Carries out the newest plan wave by wave, and reports each move; see docs/automation.md. */
final class Automation {
  private static final int LEAST_MOVE_MILLIS = 1_000;

  private record Migration(String plan, Site site, String to, long endMillis) {}

  private final Hosting hosting;
  private final SimulationOutput outlet;
  private final Random random;
  private final Map<String, Migration> running = new LinkedHashMap<>();

  /** The server on which each site was last stopped. */
  private final Map<String, String> stoppedOn = new HashMap<>();

  /** The moves of the newest plan whose wave has not begun. */
  private final List<Move> waiting = new ArrayList<>();

  /** The jobs for which the current wave waits. */
  private final List<String> awaited = new ArrayList<>();

  private String plan = "";
  private int wave;
  private boolean failNext;

  Automation(Hosting hosting, SimulationOutput outlet, Random random) {
    this.hosting = hosting;
    this.outlet = outlet;
    this.random = random;
  }

  /** Drops what has not begun of the last plan. What has begun runs on, and is reported. */
  void follow(Plan newest, long nowMillis) {
    plan = newest.id();
    wave = 0;
    awaited.clear();
    waiting.clear();
    waiting.addAll(newest.repair().moves());
    restartForgotten(newest);
    advance(nowMillis);
  }

  /** A successor that crossed with a stop knows nothing of it, so the stop is undone. */
  private void restartForgotten(Plan newest) {
    Set<String> known = new HashSet<>(running.keySet());
    newest.repair().moves().forEach(move -> known.add(move.job()));
    newest.repair().unresolved().forEach(left -> known.add(left.job()));
    for (Site site : hosting.sites()) {
      String source = stoppedOn.get(site.name());
      if (source != null && site.server() == null && !known.contains(site.name())) {
        site.runOn(source);
        outlet.send(new Change.JobSet(site.name(), source, null, null, null, null, null));
      }
    }
  }

  void failNextMove() {
    failNext = true;
  }

  boolean idle() {
    return running.isEmpty() && waiting.isEmpty();
  }

  void advance(long nowMillis) {
    for (Migration migration : List.copyOf(running.values())) {
      if (migration.endMillis() <= nowMillis) {
        finish(migration);
      }
    }
    while (awaited.isEmpty() && !waiting.isEmpty()) {
      beginWave(nowMillis);
    }
  }

  private void beginWave(long nowMillis) {
    wave++;
    for (Move move : waiting) {
      Site site = site(move);
      if (Objects.equals(move.stopWave(), wave) && site != null && canLeave(site, move)) {
        if (site.server() != null) {
          stoppedOn.put(site.name(), site.server());
        }
        site.runOn(null);
      }
    }
    List<Move> due = waiting.stream().filter(move -> move.wave() == wave).toList();
    waiting.removeAll(due);
    due.forEach(move -> begin(move, nowMillis));
  }

  private void begin(Move move, long nowMillis) {
    Site site = site(move);
    Migration underWay = running.get(move.job());
    if (underWay != null && underWay.to().equals(move.to())) {
      awaited.add(move.job());
    } else if (site != null && underWay == null && move.to().equals(site.server())) {
      outlet.send(new Change.MoveCompleted(plan, move.job()));
    } else if (site == null || !canLeave(site, move) || !hosting.has(move.to())) {
      waiting.clear();
      outlet.send(new Change.MoveFailed(plan, move.job()));
    } else {
      long endMillis = nowMillis + LEAST_MOVE_MILLIS + random.nextInt(LEAST_MOVE_MILLIS);
      running.put(move.job(), new Migration(plan, site, move.to(), endMillis));
      awaited.add(move.job());
    }
  }

  private boolean canLeave(Site site, Move move) {
    return !running.containsKey(site.name())
        && (site.server() == null || site.server().equals(move.from()));
  }

  private void finish(Migration migration) {
    String job = migration.site().name();
    running.remove(job);
    boolean inWave = awaited.remove(job);
    if (failNext) {
      failNext = false;
      outlet.remark("Moving " + job + " to " + migration.to() + " fails: the copy timed out.");
      outlet.send(new Change.MoveFailed(migration.plan(), job));
      if (inWave || waiting.stream().anyMatch(move -> move.job().equals(job))) {
        // Later waves count on the room that this move was to free.
        waiting.clear();
      }
    } else {
      migration.site().runOn(migration.to());
      outlet.send(new Change.MoveCompleted(migration.plan(), job));
    }
  }

  /** Anyone may send events to the demo's fleet, so a plan may name a job that is no site. */
  private @Nullable Site site(Move move) {
    return hosting.sitesByName().get(move.job());
  }
}
