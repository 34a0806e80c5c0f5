package dev.minmove.fleet;

import dev.minmove.fleet.event.Limits;
import dev.minmove.fleet.inventory.GroupEntry;
import dev.minmove.fleet.inventory.Inventory;
import dev.minmove.fleet.inventory.JobEntry;
import dev.minmove.fleet.inventory.JobWarning;
import dev.minmove.fleet.inventory.JobWarnings;
import dev.minmove.fleet.inventory.Sighting;
import dev.minmove.fleet.output.DecisionInProgress;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.fleet.output.Phrases;
import dev.minmove.fleet.state.FleetClock;
import dev.minmove.fleet.state.FleetContext;
import dev.minmove.fleet.state.SavedRecords;
import dev.minmove.fleet.state.StateRecord.FindingsState;
import dev.minmove.fleet.state.StateRecord.UnknownJob;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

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

  /** Words a notice about some jobs, given how they are named. */
  private interface Wording {
    String of(List<JobEntry> jobs, String named);
  }

  private record JobFinding(JobWarning oddity, NoticeType type, Wording wording, Valve valve) {}

  private final FleetContext context;
  private final Inventory inventory;
  private final JobWarnings oddities;
  private final UnknownJobs unknownJobs;
  private final Valve futureTimes = new Valve();
  private final Valve unknownReadings = new Valve();
  private final Valve resources = new Valve();
  private final Valve unsizedServers = new Valve();
  private final Valve outdated = new Valve();
  private final List<JobFinding> jobFindings =
      List.of(
          new JobFinding(
              JobWarning.NO_LOAD, NoticeType.JOB_WITHOUT_LOAD, InputWarnings::noLoad, new Valve()),
          new JobFinding(
              JobWarning.UNKNOWN_SERVER,
              NoticeType.JOB_ON_UNKNOWN_SERVER,
              InputWarnings::unknownServer,
              new Valve()),
          new JobFinding(JobWarning.SILENT, NoticeType.JOB_SILENT, this::silent, new Valve()),
          new JobFinding(
              JobWarning.NO_RESOURCE,
              NoticeType.JOB_WITHOUT_RESOURCE,
              this::noResource,
              new Valve()),
          new JobFinding(JobWarning.RETURNED, NoticeType.JOB_RETURNED, this::returned, new Valve()),
          new JobFinding(
              JobWarning.UNKNOWN_GROUP,
              NoticeType.JOB_IN_UNKNOWN_GROUP,
              this::unknownGroup,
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

  /**
   * Says that a claim was dropped, if its event is so late that the sender's clock may be wrong.
   */
  void tellOutdated(String claim, Sighting sighting, DecisionInProgress turn) {
    if (sighting.isLate() && outdated.pass()) {
      String sender = sighting.source() == null ? "its sender" : sighting.source();
      String message =
          "An event of "
              + Phrases.time(turn.eventTime())
              + " says that "
              + claim
              + ". That was ignored, as something newer is known. If the event was not delayed, check the clock of "
              + sender
              + ".";
      turn.notice(NoticeType.EVENT_OUTDATED, message).send();
    }
  }

  private static String noLoad(List<JobEntry> jobs, String named) {
    return "No load is known, so no move is planned and no room is kept, for " + named + ".";
  }

  private static String unknownServer(List<JobEntry> jobs, String named) {
    return "No ServerSet has described " + serversOf(jobs) + ", so plans leave out " + named + ".";
  }

  private String unknownGroup(List<JobEntry> jobs, String named) {
    List<String> ids =
        jobs.stream()
            .flatMap(job -> inventory.groups().of(job).stream())
            .filter(group -> !group.isKnown())
            .map(GroupEntry::id)
            .distinct()
            .toList();
    return "No GroupSet has described "
        + Phrases.named("group", ids, ids.size())
        + ", so its rules do not yet hold for "
        + named
        + ".";
  }

  private String silent(List<JobEntry> jobs, String named) {
    return "No reading has come for "
        + Phrases.duration(context.policy().silentAfter())
        + " from "
        + named
        + ". A silent job keeps its room, and is moved only if nothing else repairs.";
  }

  private String noResource(List<JobEntry> jobs, String named) {
    String lacked =
        jobs.stream()
            .flatMap(job -> inventory.missingResources().lackedBy(job).stream())
            .distinct()
            .sorted()
            .collect(Collectors.joining(" and "));
    return "Nearly all jobs report "
        + lacked
        + ", but "
        + named
        + " did not. What is missing counts as zero.";
  }

  private String returned(List<JobEntry> jobs, String named) {
    long until = jobs.stream().mapToLong(inventory.returns()::restsUntil).min().orElseThrow();
    return "Something else has put "
        + named
        + " back on "
        + serversOf(jobs)
        + " after a move. Until "
        + Phrases.time(context.clock().instantOf(until))
        + (jobs.size() == 1 ? " it is" : " or later they are")
        + " moved only if nothing else repairs.";
  }

  private static String serversOf(List<JobEntry> jobs) {
    List<String> ids =
        jobs.stream().map(JobEntry::serverId).filter(Objects::nonNull).distinct().toList();
    return ids.isEmpty() ? "a server that is gone" : Phrases.named("server", ids, ids.size());
  }

  /** Sends the notices that are due. */
  void tell(DecisionInProgress turn) {
    oddities.findSilent();
    inventory.missingResources().update();
    for (JobFinding finding : jobFindings) {
      while (oddities.any(finding.oddity()) && finding.valve().pass()) {
        List<JobEntry> jobs = oddities.take(finding.oddity(), Limits.MAX_NAMES_PER_NOTICE);
        List<String> ids = jobs.stream().map(JobEntry::id).toList();
        int total = ids.size() + oddities.count(finding.oddity());
        turn.notice(finding.type(), finding.wording().of(jobs, Phrases.named("job", ids, total)))
            .jobs(ids)
            .servers(jobs.stream().map(JobEntry::serverId).filter(Objects::nonNull).toList())
            .send();
      }
    }
    while (inventory.untoldServers() > 0 && unsizedServers.pass()) {
      int total = inventory.untoldServers();
      List<String> ids = inventory.takeUntoldServers(Limits.MAX_NAMES_PER_NOTICE);
      String message =
          "No capacity was given for "
              + Phrases.named("server", ids, total)
              + ". Until one is, such a server keeps its jobs and takes no others.";
      turn.notice(NoticeType.SERVER_WITHOUT_CAPACITY, message).servers(ids).send();
    }
    while (unknownJobs.untold() > 0 && unknownReadings.pass()) {
      int total = unknownJobs.untold();
      List<String> ids = unknownJobs.take(Limits.MAX_NAMES_PER_NOTICE);
      String message =
          "Readings were dropped, as no JobSet has described "
              + Phrases.named("job", ids, total)
              + ".";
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
    boolean unsized =
        context.isEngineOne()
            ? inventory.knownServers() == 0
            : !inventory.resourceNames().anyListed();
    return unsized ? List.of() : inventory.resourceNames().unlisted();
  }

  /** Returns when a notice next falls due. */
  long nextTimer() {
    long next = oddities.nextSilence();
    for (JobFinding finding : jobFindings) {
      next = Math.min(next, when(oddities.any(finding.oddity()), finding.valve()));
    }
    next = Math.min(next, when(unknownJobs.untold() > 0, unknownReadings));
    next = Math.min(next, when(inventory.untoldServers() > 0, unsizedServers));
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
        jobFindings.get(2).valve(),
        jobFindings.get(3).valve(),
        jobFindings.get(4).valve(),
        unsizedServers,
        outdated,
        jobFindings.get(5).valve());
  }

  FindingsState save() {
    List<Long> quietAt = valves().stream().map(valve -> valve.quietAt).toList();
    return new FindingsState(
        quietAt, unknownResources, unknownJobs.since(), inventory.missingResources().save());
  }

  void restore(FindingsState state, SavedRecords saved) {
    for (int i = 0; i < Math.min(valves().size(), state.quietAt().size()); i++) {
      valves().get(i).quietAt = state.quietAt().get(i);
    }
    unknownResources = state.unknownResources();
    inventory.missingResources().restore(state.commonResources());
    unknownJobs.restore(state.unknownJobsSince(), saved.all(UnknownJob.class));
  }
}
