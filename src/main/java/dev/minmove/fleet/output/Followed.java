package dev.minmove.fleet.output;

import java.util.List;

/**
 * What came of applying an entry with its recorded decision.
 *
 * @param claims one for each plan and proposal on record. An approved plan was claimed when it was
 *     proposed.
 * @param notices those that the entry leads to without a search
 * @param unexplained whether a plan was due, and the record has neither one nor a reason for its
 *     absence
 */
public record Followed(List<PlanClaim> claims, List<Notice> notices, boolean unexplained) {}
