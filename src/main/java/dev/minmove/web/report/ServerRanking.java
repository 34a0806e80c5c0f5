package dev.minmove.web.report;

import static java.util.Comparator.comparing;
import static java.util.Comparator.comparingDouble;
import static java.util.Comparator.naturalOrder;
import static java.util.Comparator.nullsLast;
import static java.util.stream.Collectors.toSet;

import dev.minmove.fleet.view.FleetView;
import dev.minmove.fleet.view.ServerView;
import dev.minmove.solver.Server;
import dev.minmove.solver.ServerState;
import dev.minmove.solver.Unresolved;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A fleet's servers, worst first. */
public final class ServerRanking {
  /** How many bars a fleet's load is drawn with, at most. */
  private static final int PROFILE_POINTS = 100;

  /** What is wrong with a server, from the most urgent. */
  public enum Trouble {
    DOWN,
    OVERLOADED,
    DRAINING,
    UNRESOLVED,
    CAPACITY_UNKNOWN
  }

  /** One server. Its capacity, usable capacity and two loads name the same resources. */
  public record ServerRow(
      String id,
      @Nullable String name,
      ServerState state,
      @Nullable Trouble trouble,
      Map<String, String> labels,
      List<String> taints,
      int jobs,
      boolean capacityKnown,
      Map<String, BigDecimal> capacity,
      Map<String, BigDecimal> reserved,
      Map<String, BigDecimal> overcommit,
      Map<String, BigDecimal> usable,
      Map<String, BigDecimal> load,
      Map<String, BigDecimal> plannedLoad) {}

  /**
   * All the load of one resource, against the capacity of the servers that may keep jobs. Servers
   * of unknown capacity count in neither.
   */
  public record Total(String name, BigDecimal load, BigDecimal capacity, BigDecimal usable) {}

  private record RankedServer(ServerView view, @Nullable Trouble trouble, double fullest) {}

  private final List<RankedServer> servers;

  ServerRanking(FleetView fleet) {
    Set<@Nullable String> unresolved =
        fleet.unresolved().stream().map(Unresolved::server).collect(toSet());
    servers =
        fleet.servers().stream()
            .map(
                view ->
                    new RankedServer(
                        view,
                        trouble(view, unresolved.contains(view.server().id())),
                        Amounts.fullest(view.load(), view)))
            .sorted(
                comparing(RankedServer::trouble, nullsLast(naturalOrder()))
                    .thenComparing(comparingDouble(RankedServer::fullest).reversed())
                    .thenComparing(ranked -> ranked.view.server().id()))
            .toList();
  }

  public Slice<ServerRow> find(TextSearch search, Slice.Range range) {
    return range.of(
        search.in(
            servers, ranked -> ranked.view.server().id(), ranked -> ranked.view.server().name()),
        ServerRanking::row);
  }

  /** Samples the servers from the fullest down. A point is the fullest of those it stands for. */
  List<Double> profile() {
    double[] rising = measured().stream().mapToDouble(RankedServer::fullest).sorted().toArray();
    int points = Math.min(PROFILE_POINTS, rising.length);
    return IntStream.range(0, points)
        .mapToObj(
            point -> Amounts.brief(rising[rising.length - 1 - point * rising.length / points]))
        .toList();
  }

  List<Total> totals() {
    SortedMap<String, BigDecimal> load = new TreeMap<>();
    SortedMap<String, BigDecimal> capacity = new TreeMap<>();
    SortedMap<String, BigDecimal> usable = new TreeMap<>();
    for (RankedServer ranked : measured()) {
      Server server = ranked.view.server();
      int sign = server.state().keepsJobs() ? 1 : 0;
      ranked.view.load().forEach((name, amount) -> load.merge(name, amount, BigDecimal::add));
      Amounts.add(capacity, server.capacity(), sign);
      Amounts.add(usable, server.usable(), sign);
    }
    load.keySet().forEach(name -> capacity.putIfAbsent(name, BigDecimal.ZERO));
    return capacity.keySet().stream()
        .map(
            name ->
                new Total(name, amount(load, name), amount(capacity, name), amount(usable, name)))
        .toList();
  }

  private List<RankedServer> measured() {
    return servers.stream().filter(ranked -> ranked.view.capacityKnown()).toList();
  }

  private static @Nullable Trouble trouble(ServerView view, boolean unresolved) {
    ServerState state = view.server().state();
    if (state == ServerState.DOWN && view.jobs() > 0) {
      return Trouble.DOWN;
    } else if (view.overloaded()) {
      return Trouble.OVERLOADED;
    } else if (state == ServerState.DRAINING && view.jobs() > 0) {
      return Trouble.DRAINING;
    } else if (unresolved) {
      return Trouble.UNRESOLVED;
    }
    return view.capacityKnown() ? null : Trouble.CAPACITY_UNKNOWN;
  }

  private static ServerRow row(RankedServer ranked) {
    ServerView view = ranked.view;
    Server server = view.server();
    SortedMap<String, BigDecimal> capacity = Amounts.of(server.capacity());
    for (Map<String, BigDecimal> used : List.of(view.load(), view.plannedLoad())) {
      used.forEach(
          (name, amount) -> {
            if (amount.signum() > 0) {
              capacity.putIfAbsent(name, BigDecimal.ZERO);
            }
          });
    }
    Set<String> resources = capacity.keySet();
    return new ServerRow(
        server.id(),
        server.name(),
        server.state(),
        ranked.trouble,
        server.labels(),
        server.taints(),
        view.jobs(),
        view.capacityKnown(),
        capacity,
        Amounts.of(server.reserved()),
        Amounts.of(server.overcommit()),
        each(resources, Amounts.of(server.usable())),
        each(resources, view.load()),
        each(resources, view.plannedLoad()));
  }

  private static Map<String, BigDecimal> each(
      Set<String> resources, Map<String, BigDecimal> amounts) {
    Map<String, BigDecimal> all = new TreeMap<>();
    resources.forEach(name -> all.put(name, amount(amounts, name)));
    return all;
  }

  private static BigDecimal amount(Map<String, BigDecimal> amounts, String name) {
    return amounts.getOrDefault(name, BigDecimal.ZERO).stripTrailingZeros();
  }
}
