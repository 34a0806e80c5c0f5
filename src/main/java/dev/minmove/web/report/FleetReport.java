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
import dev.minmove.solver.Move;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Survival;
import dev.minmove.solver.Unresolved;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One fleet at one moment, without its jobs. Taking it only copies; ranking and sums are left to
 * its methods.
 *
 * @param plans the active plan and the proposal, where there are such
 * @param jobNames of the jobs that the plans and the reasons mention
 */
public record FleetReport(FleetView view, List<PlanReport> plans, Map<String, String> jobNames) {
  private static final int MOST_LISTED = 100;

  /**
   * What is wrong with a fleet and what is being done, in a size that does not grow with it.
   *
   * @param heldUntil when the first overload that waits for {@code holdFor} will have lasted
   */
  public record FleetStatus(
      @JsonUnwrapped FleetFigures summary,
      JsonNode policy,
      @Nullable Instant heldUntil,
      @Nullable Instant quietUntil,
      @Nullable Instant nextSearch,
      long serversOfUnknownCapacity,
      List<ServerRanking.Total> resources,
      List<Double> profile,
      List<PlanReport.Outline> plans,
      List<Unresolved> reasons,
      int reasonCount,
      List<String> relaxed,
      @Nullable Losses survival,
      @Nullable JsonNode scaleOut,
      @Nullable JsonNode scaleIn,
      GivenNames names) {}

  /** The start of each list of a {@link Survival}, with its length. */
  public record Losses(
      List<Survival.Failure> fails, int failCount, List<String> undecided, int undecidedCount) {
    static Losses of(Survival all, int failCount) {
      return new Losses(
          first(all.fails()), failCount, first(all.undecided()), all.undecided().size());
    }
  }

  public static FleetReport take(Fleet fleet) {
    FleetView view = fleet.view();
    List<PlanReport> plans = new ArrayList<>();
    Map<String, String> jobNames = new HashMap<>();
    for (PlanView plan : Arrays.asList(view.proposal(), view.plan())) {
      if (plan != null && (plan.state() == PlanState.ACTIVE || plan.equals(view.proposal()))) {
        List<Resources> loads = new ArrayList<>();
        for (Move move : plan.plan().repair().moves()) {
          Job job = lookUp(fleet, move.job(), jobNames);
          loads.add(job == null ? Resources.NONE : job.load());
        }
        plans.add(new PlanReport(plan, loads));
      }
    }
    first(view.unresolved()).forEach(left -> lookUp(fleet, left.job(), jobNames));
    return new FleetReport(view, plans, jobNames);
  }

  public ServerRanking servers() {
    return new ServerRanking(view);
  }

  /** Returns moves of the active plan or the proposal; empty for any other plan. */
  public Optional<NamedSlice<PlanReport.ReportedMove>> progress(String id, Slice.Range range) {
    return plans.stream()
        .filter(plan -> plan.view().plan().id().equals(id))
        .findFirst()
        .map(plan -> plan.steps(range))
        .map(
            steps ->
                new NamedSlice<>(
                    steps,
                    names()
                        .of(
                            steps.items().stream()
                                .flatMap(each -> Stream.of(each.from(), each.to())),
                            steps.items().stream().map(PlanReport.ReportedMove::job))));
  }

  public FleetStatus status() {
    ServerRanking servers = servers();
    List<PlanReport.Outline> outlines =
        plans.stream().map(plan -> plan.outline(view.servers())).toList();
    List<Unresolved> reasons = first(view.unresolved());
    Losses losses =
        view.survival() == null ? null : Losses.of(view.survival(), view.summary().losses());
    ScaleOut scaleOut = view.scaleOut();
    ScaleIn scaleIn = view.scaleIn();
    List<@Nullable String> mentioned = new ArrayList<>();
    outlines.forEach(plan -> plan.effects().forEach(effect -> mentioned.add(effect.server())));
    reasons.forEach(left -> mentioned.add(left.server()));
    if (losses != null) {
      losses.fails().forEach(loss -> mentioned.add(loss.domain()));
    }
    if (scaleIn != null) {
      mentioned.addAll(first(scaleIn.servers()));
    }
    return new FleetStatus(
        FleetFigures.of(view.summary()),
        Json.tree(out -> PolicyJson.write(out, view.policy().asPatch())),
        view.servers().stream()
            .map(ServerView::heldUntil)
            .filter(Objects::nonNull)
            .min(naturalOrder())
            .orElse(null),
        view.quietUntil(),
        view.nextSearch(),
        view.servers().stream().filter(server -> !server.capacityKnown()).count(),
        servers.totals(),
        servers.profile(),
        outlines,
        reasons,
        view.unresolved().size(),
        first(view.relaxed()),
        losses,
        scaleOut == null ? null : Json.tree(out -> AdviceJson.write(out, scaleOut)),
        scaleIn == null ? null : Json.tree(out -> AdviceJson.write(out, scaleIn)),
        names().of(mentioned.stream(), reasons.stream().map(Unresolved::job)));
  }

  /** Returns where the active plan is taking each job that it has yet to move. */
  Map<String, String> targets() {
    Map<String, String> targets = new HashMap<>();
    for (PlanReport plan : plans) {
      if (plan.view().state() == PlanState.ACTIVE) {
        plan.addTargets(targets);
      }
    }
    return targets;
  }

  GivenNames names() {
    Map<String, String> servers = new HashMap<>();
    view.servers()
        .forEach(each -> GivenNames.note(servers, each.server().id(), each.server().name()));
    return new GivenNames(servers, jobNames);
  }

  static <T> List<T> first(List<T> all) {
    return all.subList(0, Math.min(all.size(), MOST_LISTED));
  }

  private static @Nullable Job lookUp(Fleet fleet, @Nullable String id, Map<String, String> names) {
    Job job = id == null ? null : fleet.job(id);
    if (job != null) {
      GivenNames.note(names, job.id(), job.name());
    }
    return job;
  }
}
