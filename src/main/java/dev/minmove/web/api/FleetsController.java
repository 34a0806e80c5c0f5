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
import dev.minmove.web.report.JobCatalogue;
import dev.minmove.web.report.Slice;
import dev.minmove.web.report.TextSearch;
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
  private final SharedCopies<JobCatalogue> catalogues;
  private final ConcurrencyLimit exports =
      new ConcurrencyLimit(2, Duration.ofSeconds(10), "snapshots");

  FleetsController(DeploymentFleets fleets) {
    this.fleets = fleets;
    this.reports = new SharedCopies<>(fleets, FleetReport::take);
    this.catalogues = new SharedCopies<>(fleets, JobCatalogue::new);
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
    TextSearch search = new TextSearch(query.text("q"));
    return report(request, id, fleet -> fleet.servers().find(search, range(query)));
  }

  @Get(RouteTemplates.FLEET + "/jobs")
  HttpResponse<byte[]> jobs(HttpRequest<?> request, String id) {
    Query query = Query.of(request, "q", "server", "group", "offset", "limit");
    JobCatalogue.JobFilter filter =
        new JobCatalogue.JobFilter(
            query.text("server"), query.text("group"), new TextSearch(query.text("q")));
    return report(request, id, fleet -> catalogues.of(id).jobs(fleet, filter, range(query)));
  }

  @Get(RouteTemplates.FLEET + "/jobs/{job:[^/]+}")
  HttpResponse<byte[]> job(HttpRequest<?> request, String id, String job) {
    TextSearch servers = new TextSearch(Query.of(request, "q").text("q"));
    return report(
        request,
        id,
        fleet ->
            catalogues
                .of(id)
                .job(fleet, job, fleets.read(id, held -> held.restraints(job)), servers)
                .orElseThrow(
                    () ->
                        new ApiException(
                            Code.NOT_FOUND, "the fleet's snapshot has no job " + Text.quote(job))));
  }

  @Get(RouteTemplates.FLEET + "/groups")
  HttpResponse<byte[]> groups(HttpRequest<?> request, String id) {
    Query query = Query.of(request, "q", "offset", "limit");
    TextSearch search = new TextSearch(query.text("q"));
    return report(request, id, fleet -> catalogues.of(id).groups(fleet, search, range(query)));
  }

  @Get(RouteTemplates.PLAN + "/progress")
  HttpResponse<byte[]> progress(HttpRequest<?> request, String id, String plan) {
    Query query = Query.of(request, "offset", "limit");
    return report(
        request, id, fleet -> fleet.progress(plan, range(query)).orElseThrow(() -> stale(plan)));
  }

  private HttpResponse<byte[]> export(String id) {
    Problem snapshot = fleets.read(id, Fleet::snapshot);
    return Replies.written(out -> SnapshotJson.write(out, snapshot));
  }

  private HttpResponse<byte[]> report(
      HttpRequest<?> request, String id, Function<FleetReport, Object> part) {
    return fleets.atHolder(request, id, () -> Replies.json(part.apply(reports.of(id))));
  }

  private static ApiException stale(String plan) {
    return new ApiException(
        Code.STALE, "plan " + Text.quote(plan) + " is neither under way nor on offer");
  }

  private static Slice.Range range(Query query) {
    return new Slice.Range(
        query.whole("offset", 0, Integer.MAX_VALUE, 0), query.whole("limit", 1, 1000, 100));
  }
}
