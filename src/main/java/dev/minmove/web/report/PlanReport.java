package dev.minmove.web.report;

import static java.util.Comparator.comparingDouble;

import dev.minmove.fleet.view.MoveProgress;
import dev.minmove.fleet.view.PlanState;
import dev.minmove.fleet.view.PlanView;
import dev.minmove.fleet.view.ServerView;
import dev.minmove.solver.Move;
import dev.minmove.solver.Repair;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Status;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A plan that is under way or on offer, with its progress.
 *
 * @param loads the present load of the job of each move
 */
public record PlanReport(PlanView view, List<Resources> loads) {
  private static final int MOST_EFFECTS = 6;

  /**
   * The plan without its moves.
   *
   * @param unresolved how many things it leaves broken
   * @param firstOpenMove the index of the first move that is not completed
   * @param wave the wave of that move, or the last
   * @param effects on the servers that were fullest before it
   */
  public record Outline(
      String id,
      PlanState state,
      Instant time,
      @Nullable Instant expiresAt,
      String cause,
      Status status,
      long cost,
      long lowerBound,
      int unresolved,
      List<String> relaxed,
      int moves,
      int completedMoves,
      int firstOpenMove,
      int stops,
      int waves,
      int wave,
      int serversAffected,
      List<Effect> effects) {}

  /** The share of a server's fullest resource without the plan and with it, at present loads. */
  public record Effect(String server, double before, double after) {}

  /** A move, and how far it has come. */
  public record ReportedMove(
      String job,
      @Nullable String from,
      String to,
      int wave,
      @Nullable Integer stopWave,
      MoveProgress progress) {}

  Slice<ReportedMove> steps(Slice.Range range) {
    return range.of(IntStream.range(0, moves().size()).boxed().toList(), this::step);
  }

  Outline outline(List<ServerView> servers) {
    Repair repair = view.plan().repair();
    List<MoveProgress> progress = view.progress();
    List<Effect> effects = effects(servers);
    int firstOpen =
        (int) progress.stream().takeWhile(each -> each == MoveProgress.COMPLETED).count();
    int waves = moves().stream().mapToInt(Move::wave).max().orElse(0);
    return new Outline(
        view.plan().id(),
        view.state(),
        view.issuedAt(),
        view.expiresAt(),
        view.plan().cause().summary(),
        repair.status(),
        repair.cost(),
        repair.lowerBound(),
        repair.unresolved().size(),
        FleetReport.first(repair.relaxed()),
        moves().size(),
        Collections.frequency(progress, MoveProgress.COMPLETED),
        firstOpen,
        (int) moves().stream().filter(move -> move.stopWave() != null).count(),
        waves,
        firstOpen < moves().size() ? moves().get(firstOpen).wave() : waves,
        effects.size(),
        effects.stream().limit(MOST_EFFECTS).toList());
  }

  /** Records where each job that is still to move will end up. */
  void addTargets(Map<String, String> targets) {
    for (int i = 0; i < moves().size(); i++) {
      if (view.progress().get(i) != MoveProgress.COMPLETED) {
        targets.put(moves().get(i).job(), moves().get(i).to());
      }
    }
  }

  private List<Move> moves() {
    return view.plan().repair().moves();
  }

  private ReportedMove step(int index) {
    Move move = moves().get(index);
    return new ReportedMove(
        move.job(),
        move.from(),
        move.to(),
        move.wave(),
        move.stopWave(),
        view.progress().get(index));
  }

  /** Before is the present with the completed moves undone; after is the fleet's own forecast. */
  private List<Effect> effects(List<ServerView> servers) {
    Map<String, Map<String, BigDecimal>> undone = new HashMap<>();
    for (int i = 0; i < moves().size(); i++) {
      Move move = moves().get(i);
      Resources moved =
          view.progress().get(i) == MoveProgress.COMPLETED ? loads.get(i) : Resources.NONE;
      Amounts.add(undone.computeIfAbsent(move.to(), server -> new TreeMap<>()), moved, -1);
      if (move.from() != null) {
        Amounts.add(undone.computeIfAbsent(move.from(), server -> new TreeMap<>()), moved, 1);
      }
    }
    List<Effect> effects = new ArrayList<>();
    for (ServerView server : servers) {
      Map<String, BigDecimal> before = undone.get(server.server().id());
      if (before != null && server.capacityKnown()) {
        server.load().forEach((name, amount) -> before.merge(name, amount, BigDecimal::add));
        effects.add(
            new Effect(
                server.server().id(),
                Amounts.brief(Amounts.fullest(before, server)),
                Amounts.brief(Amounts.fullest(server.plannedLoad(), server))));
      }
    }
    effects.sort(comparingDouble(Effect::before).reversed().thenComparing(Effect::server));
    return effects;
  }
}
