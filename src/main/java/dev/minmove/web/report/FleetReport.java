package dev.minmove.web.report;

import static java.util.Comparator.naturalOrder;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JsonNode;
import dev.minmove.fleet.Fleet;
import dev.minmove.fleet.output.ScaleIn;
import dev.minmove.fleet.output.ScaleOut;
import dev.minmove.fleet.view.FleetView;
import dev.minmove.fleet.view.PlanState;
import dev.minmove.fleet.view.PlanView;
import dev.minmove.fleet.view.ServerView;
import dev.minmove.format.json.AdviceJson;
import dev.minmove.format.json.Json;
import dev.minmove.format.json.PolicyJson;
import dev.minmove.solver.Job;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Unresolved;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One fleet at one moment. Taking it only copies; ranking and sums are left to its methods.
 *
 * @param plans the active plan and the proposal, where there are such
 */
public record FleetReport(FleetView view, List<PlanReport> plans) {
  private static final int MOST_REASONS = 100;

  /**
   * What is wrong with a fleet and what is being done, in a size that does not grow with it.
   *
   * @param heldUntil when the first overload that waits for {@code holdFor} will have lasted
   */
  public record Status(
      @JsonUnwrapped FleetFigures summary,
      JsonNode policy,
      @Nullable Instant heldUntil,
      List<ServerRanking.Total> resources,
      List<Double> profile,
      List<PlanReport.Outline> plans,
      List<Unresolved> reasons,
      @Nullable JsonNode scaleOut,
      @Nullable JsonNode scaleIn) {}

  /** A job, and where a plan is taking it. */
  public record JobRow(
      String id,
      @Nullable String server,
      Map<String, BigDecimal> load,
      boolean pinned,
      @Nullable String movingTo) {}

  public static FleetReport take(Fleet fleet) {
    FleetView view = fleet.view();
    List<PlanReport> plans = new ArrayList<>();
    for (PlanView plan : Arrays.asList(view.proposal(), view.plan())) {
      if (plan != null && (plan.state() == PlanState.ACTIVE || plan.equals(view.proposal()))) {
        List<Resources> loads =
            plan.plan().repair().moves().stream().map(move -> fleet.loadOf(move.job())).toList();
        plans.add(new PlanReport(plan, loads));
      }
    }
    return new FleetReport(view, plans);
  }

  public ServerRanking servers() {
    return new ServerRanking(view);
  }

  public Optional<PlanReport> plan(String id) {
    return plans.stream().filter(plan -> plan.view().plan().id().equals(id)).findFirst();
  }

  public Status status() {
    ServerRanking servers = servers();
    ScaleOut scaleOut = view.scaleOut();
    ScaleIn scaleIn = view.scaleIn();
    return new Status(
        FleetFigures.of(view.summary()),
        Json.tree(out -> PolicyJson.write(out, view.policy().asPatch())),
        view.servers().stream()
            .map(ServerView::heldUntil)
            .filter(Objects::nonNull)
            .min(naturalOrder())
            .orElse(null),
        servers.totals(),
        servers.profile(),
        plans.stream().map(plan -> plan.outline(view.servers())).toList(),
        view.unresolved().stream().limit(MOST_REASONS).toList(),
        scaleOut == null ? null : Json.tree(out -> AdviceJson.write(out, scaleOut)),
        scaleIn == null ? null : Json.tree(out -> AdviceJson.write(out, scaleIn)));
  }

  /** Finds jobs in a snapshot of this fleet, on one server or on any. */
  public Slice<JobRow> jobs(
      Problem snapshot, @Nullable String server, IdFilter search, Slice.Range range) {
    Map<String, String> targets = new HashMap<>();
    for (PlanReport plan : plans) {
      if (plan.view().state() == PlanState.ACTIVE) {
        plan.addTargets(targets);
      }
    }
    List<Job> jobs =
        server == null
            ? snapshot.jobs()
            : snapshot.jobs().stream().filter(job -> server.equals(job.server())).toList();
    return range.of(
        search.in(jobs, Job::id),
        job ->
            new JobRow(
                job.id(),
                job.server(),
                Amounts.of(job.load()),
                job.pinned(),
                targets.get(job.id())));
  }
}
