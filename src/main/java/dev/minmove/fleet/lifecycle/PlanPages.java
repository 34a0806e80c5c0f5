package dev.minmove.fleet.lifecycle;

import dev.minmove.fleet.output.Cause;
import dev.minmove.fleet.output.Plan;
import dev.minmove.fleet.state.ChangedRecords;
import dev.minmove.fleet.state.StateKey.Kind;
import dev.minmove.fleet.state.StateRecord.PlanPage;
import dev.minmove.solver.Move;
import dev.minmove.solver.Repair;
import dev.minmove.solver.Unresolved;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Stores a plan of any size as small records. The first has the cause, and the rest the moves. */
final class PlanPages {
  private static final int ENTRIES_PER_PAGE = 64;

  private PlanPages() {}

  private static int count(Plan plan) {
    int entries =
        Math.max(
            plan.repair().moves().size(),
            Math.max(plan.repair().unresolved().size(), plan.repair().relaxed().size()));
    return 1 + (entries + ENTRIES_PER_PAGE - 1) / ENTRIES_PER_PAGE;
  }

  static void mark(ChangedRecords changes, Kind kind, Plan plan) {
    for (int page = 0; page < count(plan); page++) {
      changes.mark(kind, page);
    }
  }

  static @Nullable PlanPage save(Plan plan, boolean proposal, int page) {
    if (page >= count(plan)) {
      return null;
    }
    Repair repair = plan.repair();
    Cause cause = page == 0 ? plan.cause() : new Cause("", plan.cause().event(), null, List.of());
    return new PlanPage(
        proposal,
        page,
        with(
            plan,
            cause,
            slice(repair.moves(), page),
            slice(repair.unresolved(), page),
            slice(repair.relaxed(), page)));
  }

  private static <T> List<T> slice(List<T> entries, int page) {
    int end = Math.min(entries.size(), page * ENTRIES_PER_PAGE);
    return entries.subList(Math.min(end, Math.max(0, page - 1) * ENTRIES_PER_PAGE), end);
  }

  static Plan restore(List<PlanPage> saved, boolean proposal) {
    List<Plan> pages =
        saved.stream()
            .filter(page -> page.proposal() == proposal)
            .sorted(Comparator.comparingInt(PlanPage::page))
            .map(PlanPage::plan)
            .toList();
    return with(
        pages.get(0),
        pages.get(0).cause(),
        pages.stream().flatMap(page -> page.repair().moves().stream()).toList(),
        pages.stream().flatMap(page -> page.repair().unresolved().stream()).toList(),
        pages.stream().flatMap(page -> page.repair().relaxed().stream()).toList());
  }

  private static Plan with(
      Plan plan, Cause cause, List<Move> moves, List<Unresolved> unresolved, List<String> relaxed) {
    Repair whole = plan.repair();
    return new Plan(
        plan.id(),
        plan.fleet(),
        plan.time(),
        plan.expiresAt(),
        plan.supersedes(),
        cause,
        plan.journalOffset(),
        plan.engineVersion(),
        new Repair(
                whole.status(), whole.cost(), whole.lowerBound(), whole.work(), moves, unresolved)
            .withRelaxed(relaxed),
        null);
  }
}
