package dev.minmove.fleet.view;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A fleet in a few figures, which take constant time to get.
 *
 * @param journalOffset that of the latest entry; -1 before the first
 * @param overloadedServers those above capacity, with the jobs where they are now
 * @param serversToEmpty those that are draining or down and still have jobs
 * @param unplacedJobs those that have a load and no server
 * @param unresolved the servers, jobs and groups that need a repair which no plan makes
 * @param activePlan the id of the plan that is being carried out
 * @param activeSince when that plan was published
 * @param openMoves its moves that have not been reported
 * @param awaitingApproval the id of the plan that waits for approval
 * @param losses how many single losses the fleet would not survive; -1 without an answer
 * @param brokenGroups those whose rules are broken with the jobs where they are now, soft ones too
 */
public record FleetSummary(
    String fleet,
    Instant clock,
    long journalOffset,
    int servers,
    int jobs,
    int overloadedServers,
    int serversToEmpty,
    int unplacedJobs,
    int unresolved,
    @Nullable String activePlan,
    @Nullable Instant activeSince,
    int openMoves,
    @Nullable String awaitingApproval,
    boolean batchOpen,
    int losses,
    int groups,
    int brokenGroups) {}
