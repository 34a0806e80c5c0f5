package dev.minmove.fleet.output;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Something that people or an autoscaler should know about a fleet.
 *
 * @param time the fleet's clock
 * @param journalOffset the offset of the journal entry that led to it
 * @param plan the id of the plan concerned
 * @param servers those concerned, at most 500
 * @param jobs those concerned, at most 500
 */
public record Notice(
    String fleet,
    Instant time,
    long journalOffset,
    String engineVersion,
    NoticeType type,
    String message,
    @Nullable String plan,
    List<String> servers,
    List<String> jobs,
    @Nullable Plan proposal,
    @Nullable ScaleOut scaleOut,
    @Nullable ScaleIn scaleIn,
    @Nullable SearchCut searchCut) {}
