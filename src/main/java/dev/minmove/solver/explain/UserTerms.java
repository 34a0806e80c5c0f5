package dev.minmove.solver.explain;

import dev.minmove.solver.Job;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.Seat;
import java.math.BigDecimal;
import java.util.Objects;

/** Names and amounts as the user gave them. The search counts in other units, and rounds. */
final class UserTerms {
  private final Instance instance;

  UserTerms(Instance instance) {
    this.instance = instance;
  }

  static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }

  String jobId(int job) {
    return given(job).id();
  }

  String serverId(int server) {
    return host(server).id();
  }

  String job(int job) {
    return "job " + jobId(job);
  }

  String group(Seat seat) {
    return instance.rules().quota(seat.counter()).group();
  }

  String state(int server) {
    return host(server).state().name();
  }

  /** Returns why a server fails a job's conditions. */
  String refusal(int job, int server) {
    return Objects.requireNonNull(instance.rules().conditions(job).unmetBy(host(server)))
        .refusal(host(server), job(job));
  }

  /** Returns a job's load with the name of the resource: "2.5 cpu". */
  String load(int job, int resource) {
    String name = instance.resourceName(resource);
    return Resources.format(given(job).load().thousandths(name)) + " " + name;
  }

  /** Returns "cpu 18 is 2 over the capacity of 16". */
  String excess(int server, int resource, long freeSteps) {
    BigDecimal excess = free(server, resource, freeSteps).negate();
    BigDecimal capacity = capacity(server, resource);
    return instance.resourceName(resource)
        + " "
        + plain(capacity.add(excess))
        + " is "
        + plain(excess)
        + " over the capacity of "
        + plain(capacity);
  }

  /** Returns "cpu is 2 over its capacity", without the cost of decimals where a long will do. */
  String briefExcess(int server, int resource, long freeSteps) {
    String name = instance.resourceName(resource);
    long steps = instance.capacity(server, resource) - freeSteps;
    if (steps > Long.MAX_VALUE / instance.unit(resource)) {
      return excess(server, resource, freeSteps);
    }
    long excess = steps * instance.unit(resource) - host(server).usable().thousandths(name);
    return name + " is " + Resources.format(excess) + " over its capacity";
  }

  BigDecimal capacity(int server, int resource) {
    return BigDecimal.valueOf(
        host(server).usable().thousandths(instance.resourceName(resource)), 3);
  }

  /** Returns the room on a server that has this many of the search's steps free. */
  BigDecimal free(int server, int resource, long freeSteps) {
    return capacity(server, resource)
        .subtract(amount(resource, instance.capacity(server, resource) - freeSteps));
  }

  BigDecimal amount(int resource, long steps) {
    return BigDecimal.valueOf(instance.unit(resource), 3).multiply(BigDecimal.valueOf(steps));
  }

  static String plain(BigDecimal amount) {
    return amount.stripTrailingZeros().toPlainString();
  }

  private Job given(int job) {
    return instance.problem().jobs().get(job);
  }

  private Server host(int server) {
    return instance.problem().servers().get(server);
  }
}
