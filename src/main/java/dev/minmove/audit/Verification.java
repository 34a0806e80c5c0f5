package dev.minmove.audit;

import dev.minmove.fleet.output.Decision;
import dev.minmove.fleet.output.Notice;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.fleet.output.Plan;
import dev.minmove.fleet.output.PlanClaim;
import dev.minmove.solver.Repair;
import dev.minmove.solver.Solver;
import dev.minmove.solver.Status;
import dev.minmove.solver.verify.Verifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Judges a decision of another engine version, which this one need not have made the same way. */
final class Verification {
  private Verification() {}

  static Optional<String> findFault(Decision recorded, List<PlanClaim> claims) {
    for (PlanClaim claim : claims) {
      Optional<String> fault =
          Verifier.findFault(claim.problem(), claim.options(), claim.plan().repair())
              .map(reason -> " fails verification: " + reason)
              .or(() -> refute(claim));
      if (fault.isPresent()) {
        return Optional.of(Comparison.name(claim.plan()) + fault.get());
      }
    }
    return findUnannounced(recorded);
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
