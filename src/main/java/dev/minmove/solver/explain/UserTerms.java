package dev.minmove.solver.explain;

import dev.minmove.solver.Job;
import dev.minmove.solver.Server;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.Seat;
import dev.minmove.solver.rules.ShownAmounts;
import java.math.BigDecimal;
import java.math.BigInteger;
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
    return ShownAmounts.of(name, given(job).load().thousandths(name)) + " " + name;
  }

  /** Returns "cpu 18 is 2 over the capacity of 16". */
  String excess(int server, int resource, BigInteger steps) {
    BigDecimal load = amount(resource, steps);
    BigDecimal capacity = capacity(server, resource);
    return instance.resourceName(resource)
        + " "
        + shown(resource, load, load)
        + " is "
        + shown(resource, load.subtract(capacity), load)
        + " over the capacity of "
        + shown(resource, capacity, load);
  }

  /** Returns "cpu is 2 over its capacity". */
  String briefExcess(int server, int resource, BigInteger steps) {
    BigDecimal load = amount(resource, steps);
    return instance.resourceName(resource)
        + " is "
        + shown(resource, load.subtract(capacity(server, resource)), load)
        + " over its capacity";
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
    return amount(resource, BigInteger.valueOf(steps));
  }

  BigDecimal amount(int resource, BigInteger steps) {
    return BigDecimal.valueOf(instance.unit(resource), 3).multiply(new BigDecimal(steps));
  }

  /** Returns an amount in the unit that suits the whole of which it is a part. */
  String shown(int resource, BigDecimal amount, BigDecimal whole) {
    return ShownAmounts.of(instance.resourceName(resource), amount, whole);
  }

  private Job given(int job) {
    return instance.problem().jobs().get(job);
  }

  private Server host(int server) {
    return instance.problem().servers().get(server);
  }
}
