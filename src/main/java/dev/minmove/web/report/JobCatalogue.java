package dev.minmove.web.report;

import static java.util.Comparator.comparing;

import dev.minmove.fleet.Fleet;
import dev.minmove.solver.Group;
import dev.minmove.solver.Job;
import dev.minmove.solver.Problem;
import dev.minmove.solver.SolveOptions;
import dev.minmove.solver.groups.RuleReport;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The jobs and groups of a snapshot. Its rules are compiled only if somebody asks about them. */
public final class JobCatalogue {
  /** Which jobs are wanted; null for any server or group. */
  public record JobFilter(@Nullable String server, @Nullable String group, TextSearch search) {
    boolean admits(Job job) {
      return (server == null || server.equals(job.server()))
          && (group == null || job.groups().contains(group));
    }
  }

  /** A job, and where a plan is taking it. */
  public record JobRow(
      String id,
      @Nullable String name,
      @Nullable String server,
      Map<String, BigDecimal> load,
      boolean pinned,
      @Nullable String movingTo) {}

  /**
   * A group, and how the jobs break it where they are now.
   *
   * @param relaxed whether it is soft, and the latest repair let it yield
   */
  public record GroupRow(
      String id,
      Map<String, Integer> maxPer,
      boolean together,
      @Nullable Integer maxMoving,
      boolean soft,
      int jobs,
      boolean relaxed,
      List<String> breaches) {}

  private final Problem snapshot;
  private final SolveOptions options;
  private @Nullable RuleReport rules;

  /** Only copies, as the stream waits meanwhile. */
  public JobCatalogue(Fleet fleet) {
    snapshot = fleet.snapshot();
    options = fleet.view().policy().solveOptions();
  }

  public NamedSlice<JobRow> jobs(FleetReport fleet, JobFilter filter, Slice.Range range) {
    Map<String, String> targets = fleet.targets();
    List<Job> jobs = snapshot.jobs().stream().filter(filter::admits).toList();
    Slice<JobRow> rows =
        range.of(
            filter.search.in(jobs, Job::id, Job::name),
            job ->
                new JobRow(
                    job.id(),
                    job.name(),
                    job.server(),
                    Amounts.of(job.load()),
                    job.pinned(),
                    targets.get(job.id())));
    Stream<@Nullable String> servers =
        rows.items().stream().flatMap(row -> Stream.of(row.server, row.movingTo));
    return new NamedSlice<>(rows, fleet.names().of(servers, Stream.of()));
  }

  /**
   * Explains one job; empty if the snapshot lacks it.
   *
   * @param restraints why the daemon holds it back, beyond its rules
   * @param servers those to try it on
   */
  public Optional<JobFreedom> job(
      FleetReport fleet, String id, List<String> restraints, TextSearch servers) {
    return snapshot.jobs().stream()
        .filter(job -> job.id().equals(id))
        .findFirst()
        .map(job -> JobFreedom.of(job, rules(), restraints, fleet, servers));
  }

  /** Lists the broken groups first, then the relaxed, then the rest. */
  public Slice<GroupRow> groups(FleetReport fleet, TextSearch search, Slice.Range range) {
    Set<String> relaxed = Set.copyOf(fleet.view().relaxed());
    Map<String, Integer> sizes = new HashMap<>();
    snapshot.jobs().forEach(job -> job.groups().forEach(id -> sizes.merge(id, 1, Integer::sum)));
    List<GroupRow> rows =
        snapshot.groups().stream()
            .map(group -> row(group, sizes, relaxed))
            .sorted(
                comparing((GroupRow row) -> row.breaches.isEmpty())
                    .thenComparing(GroupRow::relaxed)
                    .thenComparing(GroupRow::id))
            .toList();
    return range.of(search.in(rows, GroupRow::id, row -> null), row -> row);
  }

  private GroupRow row(Group group, Map<String, Integer> sizes, Set<String> relaxed) {
    List<String> breaches = FleetReport.first(rules().breaches(group.id()));
    return new GroupRow(
        group.id(),
        group.maxPer(),
        group.together(),
        group.maxMoving(),
        group.soft(),
        sizes.getOrDefault(group.id(), 0),
        !breaches.isEmpty() && relaxed.contains(group.id()),
        breaches);
  }

  private synchronized RuleReport rules() {
    if (rules == null) {
      rules = new RuleReport(snapshot, options);
    }
    return rules;
  }
}
