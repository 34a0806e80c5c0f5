package dev.minmove.demo;

import dev.minmove.solver.ServerState;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Random;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Stages one trouble after another, each once the last is mended, and then starts over. */
final class Story {
  /** A quiet moment between scenes, for the reader. */
  private static final long PAUSE_MILLIS = 4_000;

  /** The story goes on even if a scene is never mended, say because someone rejected its plan. */
  private static final long PATIENCE_MILLIS = 90_000;

  /** A trouble that has been staged. */
  private record Scene(BooleanSupplier mended, Runnable end) {}

  private final Hosting hosting;
  private final SiteMigrations migrations;
  private final Autoscaler autoscaler;
  private final SimulationOutput outlet;
  private final Random random;
  private final List<Supplier<Scene>> scenes =
      List.of(
          this::spike,
          this::failedMove,
          this::rackFailure,
          this::drain,
          this::scaleOut,
          this::scaleIn);
  private Scene scene = new Scene(() -> true, () -> {});
  private int next;
  private long startedMillis;
  private long troubledMillis = -PAUSE_MILLIS / 2;

  Story(
      Hosting hosting,
      SiteMigrations migrations,
      Autoscaler autoscaler,
      SimulationOutput outlet,
      Random random) {
    this.hosting = hosting;
    this.migrations = migrations;
    this.autoscaler = autoscaler;
    this.outlet = outlet;
    this.random = random;
  }

  void advance(long nowMillis) {
    if (!(scene.mended().getAsBoolean()
        && hosting.healthy()
        && migrations.idle()
        && autoscaler.idle())) {
      troubledMillis = nowMillis;
    }
    if (nowMillis - troubledMillis >= PAUSE_MILLIS
        || nowMillis - startedMillis >= PATIENCE_MILLIS) {
      scene.end().run();
      scene = scenes.get(next).get();
      next = (next + 1) % scenes.size();
      startedMillis = nowMillis;
      troubledMillis = nowMillis;
    }
  }

  private Scene spike() {
    return overload("Spike", "is in the news");
  }

  private Scene failedMove() {
    migrations.failNextMove();
    return overload("Failed move", "starts a sale");
  }

  /** Raises the busiest site of one server until that server is a quarter over its processors. */
  private Scene overload(String title, String reason) {
    String server = someServer();
    Site site = Collections.max(hosting.sitesOn(server), Comparator.comparingDouble(Site::cores));
    double wanted = 1.25 * hosting.cores(server) - hosting.usedCores(server) + site.cores();
    double multiple = Math.min(wanted, 0.8 * hosting.cores(server)) / site.cores();
    site.setTraffic(multiple);
    outlet.headline(
        String.format(
            Locale.ROOT,
            "%s: %s %s. Its traffic is up %.1f times, and %s cannot keep up.",
            title,
            site.name(),
            reason,
            multiple,
            server));
    return new Scene(() -> true, () -> site.setTraffic(1));
  }

  /** Cuts the power of a rack that holds one of the shop's replicas. */
  private Scene rackFailure() {
    List<Site> replicas = hosting.sites().stream().filter(Site::isReplica).toList();
    Site replica = replicas.get(random.nextInt(replicas.size()));
    String rack = hosting.rackOf(Objects.requireNonNullElseGet(replica.server(), this::someServer));
    List<String> servers = hosting.serversIn(rack);
    outlet.headline(
        "Rack failure: rack %s loses power, and with it %s. %s is one of three replicas that may not share a rack."
            .formatted(rack, String.join(", ", servers), replica.name()));
    outlet.send(servers.stream().map(id -> hosting.setState(id, ServerState.DOWN)).toList());
    return new Scene(
        () -> true,
        () -> {
          outlet.remark(
              "Rack %s has power again. The replicas are now in racks %s."
                  .formatted(rack, racksOf(replicas)));
          outlet.send(
              servers.stream().map(id -> hosting.setState(id, ServerState.ACTIVE)).toList());
        });
  }

  private String racksOf(List<Site> sites) {
    return sites.stream()
        .map(Site::server)
        .filter(Objects::nonNull)
        .map(hosting::rackOf)
        .sorted()
        .collect(Collectors.joining(", "));
  }

  private Scene drain() {
    String server = someServer();
    outlet.headline("Drain: " + server + " has a failing disk, so every site must leave it.");
    outlet.send(hosting.setState(server, ServerState.DRAINING));
    return new Scene(
        () -> true,
        () -> {
          if (hosting.sitesOn(server).isEmpty()) {
            outlet.remark(server + " is empty, and is taken out of the rack.");
            outlet.send(hosting.remove(server));
          } else {
            outlet.send(hosting.setState(server, ServerState.ACTIVE));
          }
        });
  }

  private Scene scaleOut() {
    double multiple = 1.25 * hosting.activeCores() / hosting.usedCores();
    hosting.sites().forEach(site -> site.setTraffic(multiple));
    outlet.headline("Scale-out: the evening rush is more than the whole fleet can hold.");
    return new Scene(() -> true, () -> hosting.sites().forEach(site -> site.setTraffic(1)));
  }

  private Scene scaleIn() {
    int changes = autoscaler.changes();
    outlet.headline("Scale-in: the rush is over, and servers stand half idle.");
    return new Scene(() -> autoscaler.changes() > changes, () -> {});
  }

  /** Picks one of the three active servers that are busiest. */
  private String someServer() {
    List<String> busiest =
        hosting.activeServers().stream()
            .filter(id -> !hosting.sitesOn(id).isEmpty())
            .sorted(Comparator.comparingDouble(id -> -hosting.usedCores(id) / hosting.cores(id)))
            .limit(3)
            .toList();
    return busiest.get(random.nextInt(busiest.size()));
  }
}
