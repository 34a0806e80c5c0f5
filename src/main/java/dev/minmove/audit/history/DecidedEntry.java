package dev.minmove.audit.history;

import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.fleet.output.Decision;
import dev.minmove.fleet.output.Notice;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.fleet.output.Plan;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A journal entry with the decision on record for it. */
public record DecidedEntry(long offset, JournalEntry entry, Decision recorded) {
  public String fleet() {
    return entry.event().fleet();
  }

  /** Returns the plans that were published, and then those that only a notice carries. */
  public List<Plan> plansAndProposals() {
    List<Plan> plans = new ArrayList<>(recorded.plans());
    for (Notice notice : recorded.notices()) {
      if (notice.proposal() != null) {
        plans.add(notice.proposal());
      }
    }
    return plans;
  }

  /** Returns the engine versions that the decisions name: one, if there are any and all is well. */
  public List<String> engineVersions() {
    if (recorded.plans().isEmpty() && recorded.notices().isEmpty()) {
      return List.of();
    }
    return Stream.concat(
            plansAndProposals().stream().map(Plan::engineVersion),
            recorded.notices().stream().map(Notice::engineVersion))
        .distinct()
        .toList();
  }

  public boolean has(NoticeType type) {
    return !recorded.notices().isEmpty()
        && recorded.notices().stream().anyMatch(notice -> notice.type() == type);
  }
}
