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
  private final class NoticeRateLimit {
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
  private interface JobNoticeWording {
    String of(List<JobEntry> jobs, String named);
  }

  private record JobNoticeRule(
      JobWarning warning, NoticeType type, JobNoticeWording wording, NoticeRateLimit rateLimit) {}

  private final FleetContext context;
  private final Inventory inventory;
  private final JobWarnings jobWarnings;
  private final UnknownJobs unknownJobs;
  private final NoticeRateLimit futureTimes = new NoticeRateLimit();
  private final NoticeRateLimit unknownReadings = new NoticeRateLimit();
  private final NoticeRateLimit resources = new NoticeRateLimit();
  private final NoticeRateLimit unsizedServers = new NoticeRateLimit();
  private final NoticeRateLimit outdated = new NoticeRateLimit();
  private final List<JobNoticeRule> jobNoticeRules =
      List.of(
          new JobNoticeRule(
              JobWarning.NO_LOAD,
              NoticeType.JOB_WITHOUT_LOAD,
              InputWarnings::noLoad,
              new NoticeRateLimit()),
          new JobNoticeRule(
              JobWarning.UNKNOWN_SERVER,
              NoticeType.JOB_ON_UNKNOWN_SERVER,
              InputWarnings::unknownServer,
              new NoticeRateLimit()),
          new JobNoticeRule(
              JobWarning.SILENT, NoticeType.JOB_SILENT, this::silent, new NoticeRateLimit()),
          new JobNoticeRule(
              JobWarning.NO_RESOURCE,
              NoticeType.JOB_WITHOUT_RESOURCE,
              this::noResource,
              new NoticeRateLimit()),
          new JobNoticeRule(
              JobWarning.RETURNED, NoticeType.JOB_RETURNED, this::returned, new NoticeRateLimit()),
          new JobNoticeRule(
              JobWarning.UNKNOWN_GROUP,
              NoticeType.JOB_IN_UNKNOWN_GROUP,
              this::unknownGroup,
              new NoticeRateLimit()));
  private List<String> unknownResources = List.of();

  InputWarnings(FleetContext context, Inventory inventory) {
    this.context = context;
    this.inventory = inventory;
    jobWarnings = inventory.jobWarnings();
    unknownJobs = new UnknownJobs(context);
  }

  UnknownJobs unknownJobs() {
    return unknownJobs;
  }

  void tellFutureTime(Instant time, DecisionInProgress deciding) {
    if (futureTimes.pass()) {
      String message = "An event's time, " + time + ", lies in the future; its arrival was used.";
      deciding.notice(NoticeType.TIME_IN_FUTURE, message).send();
    }
  }

  /**
   * Says that a claim was dropped, if its event is so late that the sender's clock may be wrong.
   */
  void tellOutdated(String claim, Sighting sighting, DecisionInProgress deciding) {
    if (sighting.isLate() && outdated.pass()) {
      String sender = sighting.source() == null ? "its sender" : sighting.source();
      String message =
          "An event of "
              + Phrases.time(deciding.eventTime())
              + " says that "
              + claim
              + ". That was ignored, as something newer is known. If the event was not delayed, check the clock of "
              + sender
              + ".";
      deciding.notice(NoticeType.EVENT_OUTDATED, message).send();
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
  void tell(DecisionInProgress deciding) {
    jobWarnings.findSilent();
    inventory.missingResources().update();
    for (JobNoticeRule rule : jobNoticeRules) {
      while (jobWarnings.any(rule.warning()) && rule.rateLimit().pass()) {
        List<JobEntry> jobs = jobWarnings.take(rule.warning(), Limits.MAX_NAMES_PER_NOTICE);
        List<String> ids = jobs.stream().map(JobEntry::id).toList();
        int total = ids.size() + jobWarnings.count(rule.warning());
        deciding
            .notice(rule.type(), rule.wording().of(jobs, Phrases.named("job", ids, total)))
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
      deciding.notice(NoticeType.SERVER_WITHOUT_CAPACITY, message).servers(ids).send();
    }
    while (unknownJobs.untold() > 0 && unknownReadings.pass()) {
      int total = unknownJobs.untold();
      List<String> ids = unknownJobs.take(Limits.MAX_NAMES_PER_NOTICE);
      String message =
          "Readings were dropped, as no JobSet has described "
              + Phrases.named("job", ids, total)
              + ".";
      deciding.notice(NoticeType.READING_FOR_UNKNOWN_JOB, message).jobs(ids).send();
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
      deciding.notice(NoticeType.UNKNOWN_RESOURCE, message).send();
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
    long next = jobWarnings.nextSilence();
    for (JobNoticeRule rule : jobNoticeRules) {
      next = Math.min(next, when(jobWarnings.any(rule.warning()), rule.rateLimit()));
    }
    next = Math.min(next, when(unknownJobs.untold() > 0, unknownReadings));
    next = Math.min(next, when(inventory.untoldServers() > 0, unsizedServers));
    return Math.min(next, when(!unknownResources.containsAll(unlistedResources()), resources));
  }

  private static long when(boolean pending, NoticeRateLimit rateLimit) {
    return pending ? rateLimit.opensAt() : FleetClock.NEVER;
  }

  private List<NoticeRateLimit> rateLimits() {
    return List.of(
        futureTimes,
        unknownReadings,
        resources,
        jobNoticeRules.get(0).rateLimit(),
        jobNoticeRules.get(1).rateLimit(),
        jobNoticeRules.get(2).rateLimit(),
        jobNoticeRules.get(3).rateLimit(),
        jobNoticeRules.get(4).rateLimit(),
        unsizedServers,
        outdated,
        jobNoticeRules.get(5).rateLimit());
  }

  FindingsState save() {
    List<Long> quietAt = rateLimits().stream().map(rateLimit -> rateLimit.quietAt).toList();
    return new FindingsState(
        quietAt, unknownResources, unknownJobs.since(), inventory.missingResources().save());
  }

  void restore(FindingsState state, SavedRecords saved) {
    for (int i = 0; i < Math.min(rateLimits().size(), state.quietAt().size()); i++) {
      rateLimits().get(i).quietAt = state.quietAt().get(i);
    }
    unknownResources = state.unknownResources();
    inventory.missingResources().restore(state.commonResources());
    unknownJobs.restore(state.unknownJobsSince(), saved.all(UnknownJob.class));
  }
}
