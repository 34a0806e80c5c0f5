package dev.minmove.fleet.inventory;

import dev.minmove.fleet.event.Thresholds;
import dev.minmove.solver.model.Ledger;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What a ledger says of one server, in names and words. It follows the ledger's changes. */
public final class ServerOccupancy {
  private final Ledger ledger;
  private final InventoryNumbers numbers;
  private final ServerEntry server;

  ServerOccupancy(Ledger ledger, InventoryNumbers numbers, ServerEntry server) {
    this.ledger = ledger;
    this.numbers = numbers;
    this.server = server;
  }

  public ExactSum load() {
    ExactSum load = new ExactSum();
    for (int resource = 0; resource < numbers.resources(); resource++) {
      String name = numbers.resourceName(resource);
      if (name != null) {
        load.add(name, ledger.load(server.slot, resource));
      }
    }
    return load;
  }

  public int jobs() {
    return ledger.jobs(server.slot);
  }

  public boolean isOverloaded() {
    return ledger.overloaded(server.slot);
  }

  /** Returns whether some resource is above its fraction of the usable capacity. */
  public boolean isAbove(Thresholds fractions) {
    for (int resource = 0; resource < numbers.resources(); resource++) {
      String name = numbers.resourceName(resource);
      if (name != null) {
        long capacity = server.usable.thousandths(name);
        if (capacity - ledger.free(server.slot, resource) > fractions.share(name, capacity)) {
          return true;
        }
      }
    }
    return false;
  }

  /** Returns whether the server may hold its jobs. */
  public boolean isLegal() {
    return ledger.legal(server.slot);
  }

  /** Returns which rule other than its capacity the server breaks, if any. */
  public @Nullable String brokenRule() {
    if (ledger.conflicts(server.slot) <= 0) {
      return null;
    }
    if (jobs() > 0 && !server.server.state().keepsJobs()) {
      return "must be emptied";
    }
    return ledger.surplus(server.slot, Ledger.NO_JOB, Ledger.NO_JOB) > 0
        ? "holds too many jobs of one group"
        : "has the wrong labels for a job";
  }

  /**
   * Returns whether something would be true with some more jobs here, or with a sign of -1 fewer.
   */
  public boolean supposing(List<JobEntry> jobs, int sign, Predicate<ServerOccupancy> test) {
    jobs.forEach(job -> ledger.countOnServer(job.slot, server.slot, sign));
    try {
      return test.test(this);
    } finally {
      jobs.forEach(job -> ledger.countOnServer(job.slot, server.slot, -sign));
    }
  }
}
