package dev.minmove.audit;

import dev.minmove.audit.FleetResult.Run;
import dev.minmove.audit.history.DecidedEntry;
import dev.minmove.audit.history.Item;
import dev.minmove.audit.history.RecordedInterruptions;
import dev.minmove.fleet.Fleet;
import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.fleet.output.Decision;
import dev.minmove.fleet.output.Notice;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.fleet.output.Plan;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Checks one fleet's steps in order. After a difference its state is unknown, so it stops. */
final class FleetAudit {
  private final Fleet fleet;
  private final RecordedInterruptions circumstances = new RecordedInterruptions();
  private final List<Run> runs = new ArrayList<>();

  /** An entry that led to nothing names no engine, and counts as the last one's. */
  private String engineVersion = Fleet.ENGINE_VERSION;

  private long lastOffset = -1;
  private long entries;
  private long notices;
  private long searchesCut;
  private long backlogEntries;

  FleetAudit(String id) {
    this.fleet = new Fleet(id);
  }

  boolean hasStarted() {
    return entries > 0;
  }

  /** Applies a step, and returns what is wrong with it. */
  Optional<String> check(DecidedEntry step, Observer observer) {
    if (step.offset() <= lastOffset) {
      return Optional.of("the entry is repeated or out of order: it follows offset " + lastOffset);
    }
    JournalEntry entry = circumstances.asApplied(step);
    Decision recorded = RecordedInterruptions.decision(step);
    engineVersion = step.engineVersion().orElse(engineVersion);
    Check check = engineVersion.equals(Fleet.ENGINE_VERSION) ? Check.RECOMPUTED : Check.VERIFIED;
    Optional<String> fault =
        switch (check) {
          case RECOMPUTED ->
              Comparison.findDifference(
                  recorded,
                  fleet.apply(entry, step.offset(), RecordedInterruptions.backstops(step)));
          case VERIFIED ->
              Verification.findFault(
                  recorded, fleet.follow(entry, step.offset(), recorded, engineVersion).claims());
        };
    if (fault.isEmpty()) {
      count(step, entry, check);
      observer.passed(step, fleet, check);
    }
    return fault;
  }

  /** Says what is wrong with a plan or notice that does not follow its entry. */
  String explain(Item.Placed stray) {
    String name =
        stray instanceof Item.Planned item
            ? Comparison.name(item.plan())
            : Comparison.name(((Item.Noticed) stray).notice());
    return name
        + (stray.journalOffset() <= lastOffset
            ? " is extra or out of order: it comes after the entry at offset " + lastOffset
            : " is on record, but the entry that led to it is missing or out of order");
  }

  FleetResult result(@Nullable Difference difference) {
    return new FleetResult(
        fleet.id(), entries, notices, List.copyOf(runs), searchesCut, backlogEntries, difference);
  }

  private void count(DecidedEntry step, JournalEntry applied, Check check) {
    lastOffset = step.offset();
    entries++;
    backlogEntries += applied.backlog() ? 1 : 0;
    for (Notice notice : step.recorded().notices()) {
      notices++;
      searchesCut += notice.type() == NoticeType.SEARCH_CUT ? 1 : 0;
    }
    step.plansAndProposals().forEach(plan -> count(plan, check));
  }

  private void count(Plan plan, Check check) {
    Run run = runs.isEmpty() ? null : runs.get(runs.size() - 1);
    if (run == null || !run.engineVersion().equals(engineVersion)) {
      runs.add(new Run(plan.id(), plan.id(), 1, engineVersion, check));
    } else if (!run.last().equals(plan.id())) { // An approved plan was counted as a proposal.
      runs.set(
          runs.size() - 1, new Run(run.first(), plan.id(), run.plans() + 1, engineVersion, check));
    }
  }
}
