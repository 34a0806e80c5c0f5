package dev.minmove.web.api;

import dev.minmove.fleet.Fleet;
import dev.minmove.format.Text;
import dev.minmove.format.json.SnapshotJson;
import dev.minmove.solver.Problem;
import dev.minmove.web.cluster.DeploymentFleets;
import dev.minmove.web.http.ApiException;
import dev.minmove.web.http.ApiException.Code;
import dev.minmove.web.http.ConcurrencyLimit;
import dev.minmove.web.http.Query;
import dev.minmove.web.http.Replies;
import dev.minmove.web.report.FleetReport;
import dev.minmove.web.report.IdFilter;
import dev.minmove.web.report.PlanReport;
import dev.minmove.web.report.Slice;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import java.time.Duration;
import java.util.function.Function;

/** Reads fleets as they stand. */
@Controller(value = RouteTemplates.API, produces = MediaType.ALL)
@ExecuteOn(TaskExecutors.BLOCKING)
final class FleetsController {
  private final DeploymentFleets fleets;
  private final SharedCopies<FleetReport> reports;
  private final SharedCopies<Problem> snapshots;
  private final ConcurrencyLimit exports =
      new ConcurrencyLimit(2, Duration.ofSeconds(10), "snapshots");

  FleetsController(DeploymentFleets fleets) {
    this.fleets = fleets;
    this.reports = new SharedCopies<>(fleets, FleetReport::take);
    this.snapshots = new SharedCopies<>(fleets, Fleet::snapshot);
  }

  @Get("/fleets")
  HttpResponse<byte[]> list(HttpRequest<?> request) {
    Query.of(request);
    return fleets.list(request);
  }

  /** Always a fresh copy, as programs act on it. */
  @Get(RouteTemplates.FLEET)
  HttpResponse<byte[]> snapshot(HttpRequest<?> request, String id) {
    Query.of(request);
    return fleets.atHolder(request, id, () -> exports.pass(() -> export(id)));
  }

  @Get(RouteTemplates.FLEET + "/status")
  HttpResponse<byte[]> status(HttpRequest<?> request, String id) {
    Query.of(request);
    return report(request, id, FleetReport::status);
  }

  @Get(RouteTemplates.FLEET + "/servers")
  HttpResponse<byte[]> servers(HttpRequest<?> request, String id) {
    Query query = Query.of(request, "q", "offset", "limit");
    IdFilter search = new IdFilter(query.text("q"));
    return report(request, id, fleet -> fleet.servers().find(search, range(query)));
  }

  @Get(RouteTemplates.FLEET + "/jobs")
  HttpResponse<byte[]> jobs(HttpRequest<?> request, String id) {
    Query query = Query.of(request, "q", "server", "offset", "limit");
    IdFilter search = new IdFilter(query.text("q"));
    return report(
        request,
        id,
        fleet -> fleet.jobs(snapshots.of(id), query.text("server"), search, range(query)));
  }

  @Get(RouteTemplates.PLAN + "/progress")
  HttpResponse<byte[]> progress(HttpRequest<?> request, String id, String plan) {
    Query query = Query.of(request, "offset", "limit");
    return report(request, id, fleet -> openPlan(fleet, plan).steps(range(query)));
  }

  private HttpResponse<byte[]> export(String id) {
    Problem snapshot = fleets.read(id, Fleet::snapshot);
    return Replies.written(out -> SnapshotJson.write(out, snapshot));
  }

  private HttpResponse<byte[]> report(
      HttpRequest<?> request, String id, Function<FleetReport, Object> part) {
    return fleets.atHolder(request, id, () -> Replies.json(part.apply(reports.of(id))));
  }

  private static PlanReport openPlan(FleetReport fleet, String plan) {
    return fleet
        .plan(plan)
        .orElseThrow(
            () ->
                new ApiException(
                    Code.STALE, "plan " + Text.quote(plan) + " is neither under way nor on offer"));
  }

  private static Slice.Range range(Query query) {
    return new Slice.Range(
        query.whole("offset", 0, Integer.MAX_VALUE, 0), query.whole("limit", 1, 1000, 100));
  }
}
