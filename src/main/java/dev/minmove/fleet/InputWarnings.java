package dev.minmove.fleet;

import dev.minmove.fleet.event.Limits;
import dev.minmove.fleet.inventory.Inventory;
import dev.minmove.fleet.inventory.JobEntry;
import dev.minmove.fleet.inventory.JobWarning;
import dev.minmove.fleet.inventory.JobWarnings;
import dev.minmove.fleet.output.DecisionInProgress;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.fleet.state.FleetClock;
import dev.minmove.fleet.state.FleetContext;
import dev.minmove.fleet.state.SavedRecords;
import dev.minmove.fleet.state.StateRecord.FindingsState;
import dev.minmove.fleet.state.StateRecord.UnknownJob;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;

/** Names what is amiss with the input, many jobs to a notice and a few notices a minute. */
final class InputWarnings {
  /** Lets one kind of notice through ten times at once, and once a minute after that. */
  private final class Valve {
    private static final long INTERVAL_MILLIS = Duration.ofMinutes(1).toMillis();
    private static final int BURST = 10;

    /** When the whole burst is available again. */
    long quietAt;

    long opensAt() {
      return quietAt - (BURST - 1) * INTERVAL_MILLIS;
    }

    boolean pass() {
      if (opensAt() > context.now()) {
        return false;
      }
      quietAt = Math.max(quietAt, context.now()) + INTERVAL_MILLIS;
      return true;
    }
  }

  private record JobFinding(JobWarning oddity, NoticeType type, String text, Valve valve) {}

  private final FleetContext context;
  private final Inventory inventory;
  private final JobWarnings oddities;
  private final UnknownJobs unknownJobs;
  private final Valve futureTimes = new Valve();
  private final Valve unknownReadings = new Valve();
  private final Valve resources = new Valve();
  private final List<JobFinding> jobFindings =
      List.of(
          new JobFinding(
              JobWarning.NO_LOAD,
              NoticeType.JOB_WITHOUT_LOAD,
              "No load is known, so no move is planned and no room is kept, for ",
              new Valve()),
          new JobFinding(
              JobWarning.UNKNOWN_SERVER,
              NoticeType.JOB_ON_UNKNOWN_SERVER,
              "No ServerSet has described the server, so plans leave out ",
              new Valve()),
          new JobFinding(
              JobWarning.SILENT,
              NoticeType.JOB_SILENT,
              "No reading has come for silentAfter, so the last one stands, for ",
              new Valve()));
  private List<String> unknownResources = List.of();

  InputWarnings(FleetContext context, Inventory inventory) {
    this.context = context;
    this.inventory = inventory;
    oddities = inventory.oddities();
    unknownJobs = new UnknownJobs(context);
  }

  UnknownJobs unknownJobs() {
    return unknownJobs;
  }

  void tellFutureTime(Instant time, DecisionInProgress turn) {
    if (futureTimes.pass()) {
      String message = "An event's time, " + time + ", lies in the future; its arrival was used.";
      turn.notice(NoticeType.TIME_IN_FUTURE, message).send();
    }
  }

  /** Sends the notices that are due. */
  void tell(DecisionInProgress turn) {
    oddities.findSilent();
    for (JobFinding finding : jobFindings) {
      while (oddities.any(finding.oddity()) && finding.valve().pass()) {
        List<JobEntry> jobs = oddities.take(finding.oddity(), Limits.MAX_NAMES_PER_NOTICE);
        List<String> ids = jobs.stream().map(JobEntry::id).toList();
        int total = ids.size() + oddities.count(finding.oddity());
        turn.notice(finding.type(), finding.text() + name(ids, total))
            .jobs(ids)
            .servers(jobs.stream().map(JobEntry::serverId).filter(Objects::nonNull).toList())
            .send();
      }
    }
    while (unknownJobs.untold() > 0 && unknownReadings.pass()) {
      int total = unknownJobs.untold();
      List<String> ids = unknownJobs.take(Limits.MAX_NAMES_PER_NOTICE);
      String message = "Readings were dropped, as no JobSet has described " + name(ids, total);
      turn.notice(NoticeType.READING_FOR_UNKNOWN_JOB, message).jobs(ids).send();
    }
    List<String> unlisted = unlistedResources();
    if (unknownResources.containsAll(unlisted)) {
      unknownResources = unlisted;
    } else if (resources.pass()) {
      unknownResources = unlisted;
      String message =
          "Jobs use "
              + String.join(", ", unlisted)
              + ", which no server lists. Check the spelling, or add it to the capacities.";
      turn.notice(NoticeType.UNKNOWN_RESOURCE, message).send();
    }
  }

  private List<String> unlistedResources() {
    return inventory.knownServers() == 0 ? List.of() : inventory.resourceNames().unlisted();
  }

  private static String name(List<String> jobs, int total) {
    return (total == 1 ? "job " : "jobs ") + DecisionInProgress.some(jobs, total) + ".";
  }

  /** Returns when a notice next falls due. */
  long nextTimer() {
    long next = oddities.nextSilence();
    for (JobFinding finding : jobFindings) {
      next = Math.min(next, when(oddities.any(finding.oddity()), finding.valve()));
    }
    next = Math.min(next, when(unknownJobs.untold() > 0, unknownReadings));
    return Math.min(next, when(!unknownResources.containsAll(unlistedResources()), resources));
  }

  private static long when(boolean pending, Valve valve) {
    return pending ? valve.opensAt() : FleetClock.NEVER;
  }

  private List<Valve> valves() {
    return List.of(
        futureTimes,
        unknownReadings,
        resources,
        jobFindings.get(0).valve(),
        jobFindings.get(1).valve(),
        jobFindings.get(2).valve());
  }

  FindingsState save() {
    List<Long> quietAt = valves().stream().map(valve -> valve.quietAt).toList();
    return new FindingsState(quietAt, unknownResources, unknownJobs.since());
  }

  void restore(FindingsState state, SavedRecords saved) {
    for (int i = 0; i < Math.min(valves().size(), state.quietAt().size()); i++) {
      valves().get(i).quietAt = state.quietAt().get(i);
    }
    unknownResources = state.unknownResources();
    unknownJobs.restore(state.unknownJobsSince(), saved.all(UnknownJob.class));
  }
}
