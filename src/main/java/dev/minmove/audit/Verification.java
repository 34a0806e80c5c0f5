package dev.minmove.audit;

import dev.minmove.fleet.output.Decision;
import dev.minmove.fleet.output.Followed;
import dev.minmove.fleet.output.Notice;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.fleet.output.Plan;
import dev.minmove.fleet.output.PlanClaim;
import dev.minmove.solver.Repair;
import dev.minmove.solver.Solver;
import dev.minmove.solver.Status;
import dev.minmove.solver.verify.Verifier;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Judges one fleet's decisions by an earlier engine, which this one need not have made alike. */
final class Verification {
  /** These follow from the events and the plans alone, however an engine searches. */
  private static final Set<NoticeType> CONSEQUENCES =
      EnumSet.of(
          NoticeType.FLEET_CREATED,
          NoticeType.PLAN_AWAITING_APPROVAL,
          NoticeType.PLAN_ACTIVE,
          NoticeType.PLAN_COMPLETED,
          NoticeType.PLAN_SUPERSEDED,
          NoticeType.PLAN_REJECTED,
          NoticeType.PLAN_EXPIRED,
          NoticeType.PLAN_SHADOWED,
          NoticeType.RECOVERED);

  private static final String ABSENT =
      "a plan is missing: the fleet needed repair, and got neither a plan nor a notice that says why not";

  private final String fleet;
  private long plans;

  /** Starts at a fleet's first entry, as no checkpoint is ever followed by an earlier engine. */
  Verification(String fleet) {
    this.fleet = fleet;
  }

  Optional<String> findFault(Decision recorded, Followed followed) {
    for (PlanClaim claim : followed.claims()) {
      String next = fleet + "-" + ++plans;
      if (!claim.plan().id().equals(next)) {
        return Optional.of(Comparison.name(claim.plan()) + " is out of turn: " + next + " is next");
      }
      Optional<String> fault =
          Verifier.findFault(claim.problem(), claim.options(), claim.plan().repair())
              .map(reason -> " fails verification: " + reason)
              .or(() -> refute(claim));
      if (fault.isPresent()) {
        return Optional.of(Comparison.name(claim.plan()) + fault.get());
      }
    }
    return findUnannounced(recorded)
        .or(() -> followed.unexplained() ? Optional.of(ABSENT) : Optional.empty())
        .or(
            () ->
                Comparison.findDifferenceInKind(
                    consequences(recorded.notices()), consequences(followed.notices())));
  }

  private static List<Notice> consequences(List<Notice> notices) {
    return notices.stream().filter(notice -> CONSEQUENCES.contains(notice.type())).toList();
  }

  /** Only a repair that passes the verifier refutes: it is evidence that needs no trust in us. */
  private static Optional<String> refute(PlanClaim claim) {
    Repair claimed = claim.plan().repair();
    boolean impossible = claimed.status() == Status.INFEASIBLE;
    if (!impossible && claimed.lowerBound() == 0) {
      return Optional.empty();
    }
    Repair found = Solver.solve(claim.goal(), claim.options());
    if (!found.status().repairsEverything()
        || !claimed.relaxed().containsAll(found.relaxed())
        || (!impossible && found.cost() >= claimed.lowerBound())
        || Verifier.findFault(claim.goal(), claim.options(), found).isPresent()) {
      return Optional.empty();
    }
    String statement =
        impossible ? "no full repair exists" : "no repair costs less than " + claimed.lowerBound();
    return Optional.of(
        " is refuted: it says that " + statement + ", but one costs " + found.cost());
  }

  /** A plan and its notice go to two topics together, so each is a witness to the other. */
  private static Optional<String> findUnannounced(Decision recorded) {
    List<String> announced = new ArrayList<>();
    for (Notice notice : recorded.notices()) {
      if (notice.type() == NoticeType.PLAN_ACTIVE) {
        announced.add(String.valueOf(notice.plan()));
      }
    }
    for (Plan plan : recorded.plans()) {
      if (!announced.remove(plan.id())) {
        return Optional.of(
            Comparison.name(plan) + " is extra, or its notice PLAN_ACTIVE is missing");
      }
    }
    return announced.stream()
        .findFirst()
        .map(id -> "plan " + id + " is missing: a notice says that it became active");
  }
}
