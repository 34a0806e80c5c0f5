package dev.minmove.web.report;

import dev.minmove.fleet.view.FleetSummary;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A {@link FleetSummary} under the names that the API has promised. */
public record FleetFigures(
    String id,
    Instant time,
    long journalOffset,
    int servers,
    int jobs,
    int overloadedServers,
    int serversToEmpty,
    int unplacedJobs,
    int unresolved,
    @Nullable String activePlan,
    int openMoves,
    @Nullable String awaitingApproval,
    boolean batchOpen,
    int groups,
    int brokenGroups,
    @Nullable Integer failedLosses) {

  public static FleetFigures of(FleetSummary fleet) {
    return new FleetFigures(
        fleet.fleet(),
        fleet.clock(),
        fleet.journalOffset(),
        fleet.servers(),
        fleet.jobs(),
        fleet.overloadedServers(),
        fleet.serversToEmpty(),
        fleet.unplacedJobs(),
        fleet.unresolved(),
        fleet.activePlan(),
        fleet.openMoves(),
        fleet.awaitingApproval(),
        fleet.batchOpen(),
        fleet.groups(),
        fleet.brokenGroups(),
        fleet.losses() < 0 ? null : fleet.losses());
  }
}
