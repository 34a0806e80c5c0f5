package dev.minmove.solver.verify;

import static dev.minmove.solver.verify.Fault.require;

import dev.minmove.solver.Problem;
import dev.minmove.solver.Repair;
import dev.minmove.solver.SolveOptions;
import dev.minmove.solver.Status;
import dev.minmove.solver.Unresolved;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Checks that a repair is safe to execute and tells the truth about itself. It does not check the
 * proofs behind a lower bound or INFEASIBLE.
 *
 * <p>A repair that passes harms nothing: only a server that is legal at the peak ever gains a job,
 * and every job that is stopped starts again.
 */
public final class Verifier {
  private Verifier() {}

  /** Returns the first fault of a repair, or nothing if it is sound. */
  public static Optional<String> findFault(Problem problem, SolveOptions options, Repair repair) {
    try {
      CheckedGroups groups = new CheckedGroups(problem, repair.relaxed());
      CheckedFleet fleet = new CheckedFleet(problem, options, repair.moves(), groups);
      fleet.run();
      require(fleet.cost() == repair.cost(), "says cost ", repair.cost(), ", not ", fleet.cost());
      require(repair.lowerBound() >= 0, "has a negative lower bound");
      if (repair.status().repairsEverything()) {
        for (String broken : groups.broken().keySet()) {
          require(false, "says ", repair.status(), " but ", broken);
        }
        checkFull(repair, fleet.broken(), fleet.unplaced());
      } else {
        checkPartial(repair, fleet.broken(), fleet.unplaced(), groups.broken());
      }
      return Optional.empty();
    } catch (Fault fault) {
      return Optional.of(String.valueOf(fault.getMessage()));
    }
  }

  private static void checkFull(Repair repair, Map<String, String> broken, Set<String> unplaced)
      throws Fault {
    Status status = repair.status();
    for (Map.Entry<String, String> server : broken.entrySet()) {
      require(false, "says ", status, " but server ", server.getKey(), " is ", server.getValue());
    }
    for (String job : unplaced) {
      require(false, "says ", status, " but job ", job, " has no place");
    }
    require(repair.unresolved().isEmpty(), "says ", status, " but lists something unresolved");
    require(repair.lowerBound() <= repair.cost(), "has a lower bound above its own cost");
    long gap = repair.cost() - repair.lowerBound();
    require((status == Status.OPTIMAL) == (gap == 0), "says ", status, " with a gap of ", gap);
  }

  private static void checkPartial(
      Repair repair,
      Map<String, String> broken,
      Set<String> unplaced,
      Map<String, Set<String>> groups)
      throws Fault {
    boolean repaired = broken.isEmpty() && unplaced.isEmpty() && groups.isEmpty();
    Set<String> mayBeNamed = new HashSet<>(broken.keySet());
    groups.values().forEach(mayBeNamed::addAll);
    require(!repaired, "says ", repair.status(), " but repairs everything");
    Set<String> servers = new HashSet<>();
    Set<String> jobs = new HashSet<>();
    for (Unresolved entry : repair.unresolved()) {
      require(!entry.reason().isBlank(), entry, " has no reason");
      if (entry.server() != null) {
        require(mayBeNamed.contains(entry.server()), entry, " names a server that is not broken");
        servers.add(entry.server());
      } else {
        require(unplaced.contains(entry.job()), entry, " names no job that lacks a place");
        jobs.add(entry.job());
      }
    }
    for (String server : broken.keySet()) {
      require(servers.contains(server), "server ", server, " is left broken, but is not listed");
    }
    for (Map.Entry<String, Set<String>> group : groups.entrySet()) {
      require(
          group.getValue().stream().anyMatch(servers::contains),
          group.getKey(),
          ", but none of its servers is listed");
    }
    for (String job : unplaced) {
      require(jobs.contains(job), "job ", job, " is left without a place, but is not listed");
    }
  }
}
