package dev.minmove.demo;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.ServerType;
import dev.minmove.fleet.output.ScaleIn;
import dev.minmove.fleet.output.ScaleOut;
import dev.minmove.solver.ServerState;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Follows the daemon's advice: boots the servers that it asks for, and retires those it can spare.
 */
final class Autoscaler {
  private static final long BOOT_MILLIS = 3_000;

  private final Hosting hosting;
  private final SimulationOutput outlet;
  private final List<ServerType> booting = new ArrayList<>();
  private final List<String> retiring = new ArrayList<>();
  private long bootedAtMillis;
  private int changes;

  Autoscaler(Hosting hosting, SimulationOutput outlet) {
    this.hosting = hosting;
    this.outlet = outlet;
  }

  /**
   * Boots one server more than advised, as the fewest leave no room for the next wobble. Advice
   * that comes while servers boot does not know of them, and is passed over.
   */
  void follow(ScaleOut advice, long nowMillis) {
    if (booting.isEmpty() && !advice.add().isEmpty()) {
      advice.add().forEach(add -> booting.addAll(Collections.nCopies(add.count(), add.type())));
      booting.add(booting.get(booting.size() - 1));
      bootedAtMillis = nowMillis + BOOT_MILLIS;
    }
  }

  void follow(ScaleIn advice) {
    List<String> spare =
        advice.servers().stream().filter(hosting.activeServers()::contains).toList();
    if (!spare.isEmpty() && idle()) {
      outlet.remark("The autoscaler drains " + String.join(", ", spare) + ", as advised.");
      retiring.addAll(spare);
      outlet.send(spare.stream().map(id -> hosting.setState(id, ServerState.DRAINING)).toList());
    }
  }

  /**
   * @param movesUnderWay a server is not removed while a site may still be on its way there
   */
  void advance(long nowMillis, boolean movesUnderWay) {
    if (!booting.isEmpty() && nowMillis >= bootedAtMillis) {
      List<Change.ServerSet> added = booting.stream().map(hosting::add).toList();
      booting.clear();
      List<String> names = added.stream().map(Change.ServerSet::server).toList();
      outlet.remark(
          "The autoscaler adds " + String.join(", ", names) + ": as advised, and a spare.");
      outlet.send(added);
      changes++;
    }
    if (!retiring.isEmpty()
        && !movesUnderWay
        && retiring.stream().allMatch(id -> hosting.sitesOn(id).isEmpty())) {
      outlet.remark("The autoscaler switches off " + String.join(", ", retiring) + ".");
      outlet.send(retiring.stream().map(hosting::remove).toList());
      retiring.clear();
      changes++;
    }
  }

  boolean idle() {
    return booting.isEmpty() && retiring.isEmpty();
  }

  /** Returns how often it has added or removed servers. */
  int changes() {
    return changes;
  }
}
