package dev.minmove.web.api;

import dev.minmove.fleet.Fleet;
import dev.minmove.fleet.advice.Advice;
import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.Limits;
import dev.minmove.fleet.event.Policy;
import dev.minmove.fleet.event.ServerType;
import dev.minmove.fleet.output.ScaleOut;
import dev.minmove.format.Text;
import dev.minmove.format.WallClock;
import dev.minmove.format.draft.ProblemDraft;
import dev.minmove.format.json.AdviceJson;
import dev.minmove.format.json.RepairJson;
import dev.minmove.format.value.Durations;
import dev.minmove.solver.Backstop;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Repair;
import dev.minmove.solver.SolveOptions;
import dev.minmove.solver.Solver;
import dev.minmove.solver.verify.Verifier;
import dev.minmove.web.cluster.DeploymentFleets;
import dev.minmove.web.guard.Access;
import dev.minmove.web.guard.RequiredAccess;
import dev.minmove.web.http.ApiException;
import dev.minmove.web.http.ConcurrencyLimit;
import dev.minmove.web.http.Query;
import dev.minmove.web.http.Replies;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Post;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The routes that search for a repair and change nothing. */
@Controller(value = RouteTemplates.API, consumes = MediaType.ALL, produces = MediaType.ALL)
@ExecuteOn(TaskExecutors.BLOCKING)
@RequiredAccess(Access.READ)
final class SearchController {
  private final DeploymentFleets fleets;

  /** Leaves half of the cores to the stream. */
  private final ConcurrencyLimit searches =
      new ConcurrencyLimit(
          Math.max(1, Runtime.getRuntime().availableProcessors() / 2),
          Duration.ofSeconds(3),
          "searches");

  SearchController(DeploymentFleets fleets) {
    this.fleets = fleets;
  }

  @Post("/solve")
  HttpResponse<byte[]> solve(HttpRequest<?> request) {
    PostedInput body =
        new PostedInput(
            request, "timeLimit", "liveOnly", "maxMovesPerWave", "maxMovesPerServer", "survive");
    Query query = body.query();
    Duration limit = query.value("timeLimit", Durations::parse, Duration.ofSeconds(1));
    if (limit.compareTo(Limits.MAX_TIME_LIMIT) > 0) {
      throw ApiException.invalid(
          "timeLimit", "may be at most " + Durations.format(Limits.MAX_TIME_LIMIT));
    }
    int any = SolveOptions.UNLIMITED;
    SolveOptions options =
        SolveOptions.within(limit)
            .withAllowStops(!query.flag("liveOnly"))
            .withConcurrency(
                query.whole("maxMovesPerWave", 1, any, any),
                query.whole("maxMovesPerServer", 1, any, any));
    return searches.pass(() -> repair(body, options, limit));
  }

  @Post(RouteTemplates.FLEET + "/what-if")
  HttpResponse<byte[]> whatIf(HttpRequest<?> request, String id) {
    PostedInput body = new PostedInput(request);
    return fleets.atHolder(request, id, () -> searches.pass(() -> repairAfter(id, body)));
  }

  private static HttpResponse<byte[]> repair(
      PostedInput body, SolveOptions options, Duration limit) {
    Problem problem = body.snapshot();
    String survive = labelToSurvive(body.query(), problem);
    long start = System.nanoTime();
    Repair repair = Solver.solve(problem, options, WallClock.backstop(limit));
    double elapsedMillis = millisSince(start);
    Optional<String> fault = Verifier.findFault(problem, options, repair);
    if (fault.isPresent()) {
      throw new IllegalStateException("the repair failed verification: " + fault.get());
    }
    if (survive != null) {
      repair =
          repair.withSurvival(
              Solver.survival(
                  problem.after(repair.moves()), survive, options, WallClock.backstop(limit)));
    }
    ScaleOut advice =
        lacksServers(repair) ? advise(problem, options, List.of(), survive, limit) : null;
    return answer(repair, elapsedMillis, advice, body.warnings());
  }

  private static @Nullable String labelToSurvive(Query query, Problem problem) {
    String label = query.text("survive");
    Set<String> known = label == null ? Set.of() : ProblemDraft.labelsOf(problem.servers());
    if (label != null && !known.contains(label)) {
      throw ApiException.invalid("survive", "names " + ProblemDraft.unknownLabel(label, known));
    }
    return label;
  }

  private HttpResponse<byte[]> repairAfter(String id, PostedInput body) {
    List<Event> events = body.events(id);
    for (Event event : events) {
      if (!event.fleet().equals(id)) {
        throw ApiException.invalid(
            "fleet", "is " + Text.quote(event.fleet()) + ", but the route names " + Text.quote(id));
      }
    }
    Fleet copy = Fleet.restore(id, fleets.read(id, Fleet::records));
    WhatIf.apply(copy, events, body::warn);
    long start = System.nanoTime();
    Repair repair = copy.repairNow(WallClock.backstops());
    double elapsedMillis = millisSince(start);
    Policy policy = copy.view().policy();
    ScaleOut advice =
        lacksServers(repair)
            ? advise(
                copy.snapshot(),
                policy.solveOptions(),
                policy.serverTypes(),
                policy.survive(),
                policy.timeLimit())
            : null;
    return answer(repair, elapsedMillis, advice, body.warnings());
  }

  private static boolean lacksServers(Repair repair) {
    return !repair.status().repairsEverything()
        || (repair.survival() != null && !repair.survival().fails().isEmpty());
  }

  private static ScaleOut advise(
      Problem problem,
      SolveOptions options,
      List<ServerType> types,
      @Nullable String survive,
      Duration limit) {
    Backstop shared = WallClock.backstop(limit);
    return Advice.scaleOut(
        problem, options, types, survive, (each, its) -> Solver.solve(each, its, shared));
  }

  private static HttpResponse<byte[]> answer(
      Repair repair, double elapsedMillis, @Nullable ScaleOut advice, List<String> warnings) {
    return Replies.written(
        out -> {
          out.writeStartObject();
          RepairJson.writeFields(out, repair, elapsedMillis);
          if (advice != null) {
            out.writeFieldName("scaleOut");
            AdviceJson.write(out, advice);
          }
          if (!warnings.isEmpty()) {
            out.writeFieldName("warnings");
            out.writeArray(warnings.toArray(String[]::new), 0, warnings.size());
          }
          out.writeEndObject();
        });
  }

  private static double millisSince(long startNanos) {
    return Math.round((System.nanoTime() - startNanos) / 1e3) / 1e3;
  }
}
