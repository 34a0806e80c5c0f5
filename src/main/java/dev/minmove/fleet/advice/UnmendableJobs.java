package dev.minmove.fleet.advice;

import dev.minmove.fleet.event.ServerType;
import dev.minmove.fleet.inventory.ExactSum;
import dev.minmove.solver.Job;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import dev.minmove.solver.ServerState;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.Ledger;
import dev.minmove.solver.model.Seat;
import dev.minmove.solver.rules.Condition;
import dev.minmove.solver.rules.Rules;
import dev.minmove.solver.rules.ShownAmounts;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What no added server can mend: pinned jobs that cannot stay, and jobs that suit neither a server
 * nor a type. These are set aside, so that they do not keep the rest of the fleet from its advice.
 */
final class UnmendableJobs {
  private static final long WORK_PER_COMPARISON = 4;

  private final List<String> reasons = new ArrayList<>();
  private final ExactSum shortfall = new ExactSum();
  private final List<Server> places;
  private final Resources largest;
  private final AdviceWorkBudget allowance;
  private final Problem remainder;

  UnmendableJobs(Problem problem, List<ServerType> types, AdviceWorkBudget allowance) {
    this.allowance = allowance;
    LoadedServer.FleetLayout layout = LoadedServer.FleetLayout.of(problem);
    Instance instance = new Instance(problem);
    Ledger pins = Ledger.empty(instance);
    boolean byName =
        problem.jobs().stream().anyMatch(job -> job.requiresAny().containsKey(Server.ID_LABEL));
    places =
        Stream.concat(
                types.stream().map(type -> type.toServer("")),
                layout.hosts().stream()
                    .filter(LoadedServer::active)
                    .map(
                        host ->
                            byName ? host.server() : ServerType.of("", host.server()).toServer("")))
            .distinct()
            .toList();
    largest = EmptyServerFit.largest(places.stream().map(Server::usable).toList());
    List<Server> servers = new ArrayList<>();
    Set<String> setAside = new HashSet<>();
    for (int server = 0; server < instance.servers(); server++) {
      LoadedServer host = layout.hosts().get(server);
      int before = setAside.size();
      boolean pinsBroken = pinsBroken(instance, pins, server);
      for (Job job : host.jobs()) {
        boolean mayStay =
            host.server().state().keepsJobs() && EmptyServerFit.keeps(job, host.server());
        if (job.pinned() ? pinsBroken : !mayStay && suitsNothing(job)) {
          setAside.add(job.id());
        }
      }
      // What is set aside still sits on its server, which therefore has no room to offer.
      boolean closed = setAside.size() > before && host.active();
      servers.add(closed ? host.inState(ServerState.CORDONED) : host.server());
    }
    layout.unplaced().stream().filter(this::suitsNothing).forEach(job -> setAside.add(job.id()));
    remainder =
        setAside.isEmpty()
            ? problem
            : new Problem(
                servers,
                problem.jobs().stream().filter(j -> !setAside.contains(j.id())).toList(),
                problem.groups());
  }

  private boolean pinsBroken(Instance instance, Ledger pins, int server) {
    Server host = instance.problem().servers().get(server);
    ExactSum load = new ExactSum();
    for (int job : instance.residents(server)) {
      if (!instance.pinned(job)) {
        continue;
      }
      Job given = instance.problem().jobs().get(job);
      String pin = "job " + given.id() + " is pinned to " + host.id();
      if (!instance.keeps(server)) {
        return reasons.add(pin + ", which must be emptied");
      }
      Condition unmet = instance.rules().conditions(job).unmetBy(host);
      if (unmet != null) {
        return reasons.add(pin + " and needs a server " + unmet.demand());
      }
      Seat full = pins.fullSeat(job, server);
      if (full != null) {
        String group = instance.rules().quota(full.counter()).group();
        return reasons.add(pin + " beside another of " + group.replace("anti-affinity ", ""));
      }
      pins.add(job, server);
      load.add(given.load());
    }
    if (!pins.overloaded(server)) {
      return false;
    }
    ExactSum excess = load.subtract(host.usable()).excess();
    shortfall.add(excess);
    return reasons.add("the jobs pinned to " + host.id() + " exceed it by " + excess);
  }

  private boolean suitsNothing(Job job) {
    if (EmptyServerFit.within(job.load(), largest)) {
      if (!allowance.remains()) {
        return false;
      }
      for (Server place : places) {
        allowance.spend(WORK_PER_COMPARISON);
        if (EmptyServerFit.admits(job, place)) {
          return false;
        }
      }
    }
    shortfall.add(new ExactSum().add(job.load()).subtract(largest).excess());
    String demands = Rules.lastingConditions(job).demands(places);
    return reasons.add(
        "job "
            + job.id()
            + " needs "
            + ShownAmounts.of(job.load())
            + (demands.isEmpty() ? "" : " on a server" + demands)
            + ", which no server or type offers");
  }

  List<String> reasons() {
    return reasons;
  }

  /** Returns by how much the jobs set aside exceed their server, or the largest on offer. */
  ExactSum shortfall() {
    return shortfall;
  }

  /** Returns the problem without the jobs set aside. */
  Problem remainder() {
    return remainder;
  }
}
