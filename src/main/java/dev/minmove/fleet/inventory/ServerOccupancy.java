package dev.minmove.fleet.inventory;

import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import dev.minmove.solver.rules.Quota;
import dev.minmove.solver.rules.RuleTally;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The sums over a set of jobs that say whether a server may hold them. */
public final class ServerOccupancy {
  private final Usage load;
  private final RuleTally rules;
  private int jobs;

  public ServerOccupancy() {
    load = new Usage();
    rules = new RuleTally();
  }

  private ServerOccupancy(ServerOccupancy other) {
    load = other.load.copy();
    rules = other.rules.copy();
    jobs = other.jobs;
  }

  public ServerOccupancy copy() {
    return new ServerOccupancy(this);
  }

  public void add(JobEntry job) {
    count(job, 1);
  }

  public void remove(JobEntry job) {
    count(job, -1);
  }

  /** Adds the room that a job may come to take, without its need for labels. */
  public void reserve(JobEntry job) {
    countRoom(job, 1);
  }

  void count(JobEntry job, int sign) {
    countRoom(job, sign);
    jobs += sign;
    rules.count(job.rules().conditions(), sign);
  }

  private void countRoom(JobEntry job, int sign) {
    load.add(job.load(), sign);
    rules.count(job.rules().quotas(), sign);
  }

  void replaceLoad(Resources old, Resources latest) {
    load.add(old, -1);
    load.add(latest, 1);
  }

  public Usage load() {
    return load;
  }

  public int jobs() {
    return jobs;
  }

  /** Returns whether one of these quotas has no place left here. */
  public boolean isFull(List<Quota> quotas) {
    return rules.full(quotas) != null;
  }

  /** Returns whether a server may hold these jobs. */
  public boolean fits(Server server) {
    return !load.exceeds(server.usable()) && brokenRule(server) == null;
  }

  /**
   * Returns whether a server holds these jobs within its capacity, and one of them within that
   * job's own rules.
   */
  public boolean suits(JobEntry job, Server server) {
    return !load.exceeds(server.usable())
        && server.state().keepsJobs()
        && job.rules().conditions().mayStay(server)
        && !rules.exceeds(job.rules().quotas());
  }

  /** Returns which rule other than its capacity a server would break with these jobs, if any. */
  public @Nullable String brokenRule(Server server) {
    if (jobs > 0 && !server.state().keepsJobs()) {
      return "must be emptied";
    }
    if (rules.isCrowded()) {
      return "holds too many jobs of one group";
    }
    return rules.refuses(server) ? "has the wrong labels for a job" : null;
  }
}
