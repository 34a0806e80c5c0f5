package dev.minmove.demo;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.ServerType;
import dev.minmove.solver.Group;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Server;
import dev.minmove.solver.ServerState;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;

/** The simulated hosting company as it really is. The daemon learns of it only through events. */
final class Hosting {
  private static final List<String> PLACES =
      List.of("harbor", "maple", "summit", "copper", "willow", "northside", "lantern", "orchard");
  private static final List<String> TRADES =
      List.of("bakery", "books", "cycles", "dental", "gazette", "games", "travel", "tickets");
  private static final String RACK = "rack";
  private static final List<String> RACKS = List.of("A", "B", "C", "D", "E");

  /** The shop's three replicas share no rack, and move one at a time. */
  private static final Group SHOP =
      new Group("shop.example").withMaxPer(Map.of(RACK, 1)).withMaxMoving(1);

  private final Random random;
  private final Map<String, Server> servers = new TreeMap<>();
  private final Map<String, Site> sites = new TreeMap<>();
  private int serversEver;

  /** Ten servers in five racks, at about two thirds of their processors. */
  Hosting(ServerType type, Random random) {
    this.random = random;
    for (int i = 0; i < 10; i++) {
      add(type);
    }
    for (int replica = 1; replica <= 3; replica++) {
      open(new Site("node" + replica + "." + SHOP.id(), SHOP.id(), type.labels(), random));
    }
    List<String> names = new ArrayList<>();
    PLACES.forEach(place -> TRADES.forEach(trade -> names.add(place + "-" + trade + ".example")));
    Collections.shuffle(names, random);
    for (String name : names) {
      if (usedCores() < 0.66 * activeCores()) {
        open(new Site(name, null, random.nextInt(3) == 0 ? type.labels() : Map.of(), random));
      }
    }
  }

  private void open(Site site) {
    site.runOn(Collections.min(servers.keySet(), Comparator.comparingDouble(this::usedCores)));
    sites.put(site.name(), site);
  }

  /** Adds a server, and returns the event that says so. */
  Change.ServerSet add(ServerType type) {
    String id = String.format(Locale.ROOT, "web-%02d", ++serversEver);
    Map<String, String> labels = new TreeMap<>(type.labels());
    labels.put(RACK, emptiestRack());
    Server server = type.toServer(id).withLabels(labels);
    servers.put(id, server);
    return Change.ServerSet.of(server);
  }

  /** A rack that has a server down has no power. */
  private String emptiestRack() {
    return RACKS.stream()
        .filter(rack -> serversIn(rack).stream().noneMatch(this::isDown))
        .min(Comparator.comparingInt(rack -> serversIn(rack).size()))
        .orElseThrow();
  }

  private boolean isDown(String id) {
    return server(id).state() == ServerState.DOWN;
  }

  private Server server(String id) {
    return Objects.requireNonNull(servers.get(id));
  }

  String rackOf(String server) {
    return Objects.requireNonNull(server(server).label(RACK));
  }

  List<String> serversIn(String rack) {
    return servers.keySet().stream().filter(id -> rackOf(id).equals(rack)).toList();
  }

  Change setState(String id, ServerState state) {
    servers.computeIfPresent(id, (same, s) -> s.withState(state));
    return new Change.ServerSet(id, null, state, null);
  }

  Change remove(String id) {
    servers.remove(id);
    return new Change.ServerRemoved(id);
  }

  /** Lets the traffic drift, and returns every site's reading. */
  Change scrape(long nowMillis) {
    List<Change.LoadChanged> readings = new ArrayList<>();
    for (Site site : sites.values()) {
      site.drift(nowMillis, random);
      readings.add(new Change.LoadChanged(site.name(), site.load()));
    }
    return new Change.LoadsChanged(readings);
  }

  Problem snapshot() {
    return new Problem(
        List.copyOf(servers.values()),
        sites.values().stream().map(Site::asJob).toList(),
        List.of(SHOP));
  }

  /** Returns whether every site runs, on a server that is active and within its processors. */
  boolean healthy() {
    List<String> active = activeServers();
    return sites().stream()
            .allMatch(site -> site.server() != null && active.contains(site.server()))
        && active.stream().allMatch(id -> usedCores(id) <= cores(id));
  }

  boolean has(String server) {
    return servers.containsKey(server);
  }

  List<String> activeServers() {
    return servers.values().stream()
        .filter(server -> server.state() == ServerState.ACTIVE)
        .map(Server::id)
        .toList();
  }

  Collection<Site> sites() {
    return sites.values();
  }

  Map<String, Site> sitesByName() {
    return Collections.unmodifiableMap(sites);
  }

  List<Site> sitesOn(String server) {
    return sites().stream().filter(site -> server.equals(site.server())).toList();
  }

  double cores(String server) {
    return server(server).capacity().thousandths(Site.CPU) / 1000.0;
  }

  double usedCores(String server) {
    return sitesOn(server).stream().mapToDouble(Site::cores).sum();
  }

  double usedCores() {
    return sites().stream().mapToDouble(Site::cores).sum();
  }

  double activeCores() {
    return activeServers().stream().mapToDouble(this::cores).sum();
  }
}
