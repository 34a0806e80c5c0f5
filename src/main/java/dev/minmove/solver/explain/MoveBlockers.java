package dev.minmove.solver.explain;

import dev.minmove.solver.Server;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.model.Ledger;
import dev.minmove.solver.model.Seat;
import dev.minmove.solver.rules.Quota;
import dev.minmove.solver.rules.ShownAmounts;
import dev.minmove.solver.waves.OrderedMoves.Ending;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Says what keeps a job from going to another server, the plainest obstacle first. */
public final class MoveBlockers {
  /** After this many looks at a server, the remaining jobs get reasons that need no such look. */
  private static final long MOST_LOOKS = 200_000;

  /** The ACTIVE servers that have some labels, and the largest of them in each resource. */
  private record Hosts(List<Integer> servers, List<Integer> largest) {}

  private final Instance instance;
  private final Ledger end;
  private final Ending ending;
  private final IntFunction<@Nullable String> obstacle;
  private final UserTerms words;
  private final int[] active;
  private final int[] groupSizes;
  private final long keepers;
  private final Map<Integer, Hosts> hostsByRequirement = new HashMap<>();
  private final Map<Integer, String> demandsByClass = new HashMap<>();
  private final String[] shortages;
  private long looks;

  /** Takes, for a job that is held by a rule on moving, the words for that. */
  public MoveBlockers(
      Instance instance, Ledger end, Ending ending, IntFunction<@Nullable String> obstacle) {
    this.obstacle = obstacle;
    this.instance = instance;
    this.end = end;
    this.ending = ending;
    words = new UserTerms(instance);
    active = IntStream.range(0, instance.servers()).filter(instance::accepts).toArray();
    keepers = IntStream.range(0, instance.servers()).filter(instance::keeps).count();
    groupSizes = new int[instance.rules().counters()];
    for (int job = 0; job < instance.jobs(); job++) {
      for (Seat seat : instance.rules().seats(job)) {
        groupSizes[seat.counter()] += seat.weight();
      }
    }
    Ledger start = new Ledger(instance);
    shortages =
        IntStream.range(0, instance.resources())
            .mapToObj(r -> shortage(start, r))
            .toArray(String[]::new);
  }

  /** Returns whether no room anywhere would let a job move. */
  boolean cannotLeave(int job) {
    Hosts hosts = hosts(job);
    return instance.pinned(job)
        || (hosts != null && (hosts.servers().isEmpty() || oversized(job, hosts) >= 0));
  }

  /** Returns what keeps a job from any other server. */
  public String of(int job) {
    return of(job, null, Instance.NOWHERE);
  }

  /**
   * Returns what keeps a job, which ends on a server, from leaving that server's crowded domain.
   */
  public String of(int job, @Nullable Quota crowded, int place) {
    if (instance.pinned(job)) {
      return words.job(job) + " is pinned";
    }
    Hosts hosts = hosts(job);
    String rule = hosts == null ? null : rule(job, hosts);
    rule = rule != null ? rule : obstacle.apply(job);
    if (rule != null) {
      return rule;
    }
    if (hosts == null || looks >= MOST_LOOKS) {
      return "no room was found for " + words.job(job) + "; " + whyNoRoom(job);
    }
    if (crowded == null) {
      return nearest(job, hosts.servers(), demands(job));
    }
    List<Server> all = instance.problem().servers();
    String domain = crowded.domain(all.get(place));
    List<Integer> outside =
        hosts.servers().stream()
            .filter(server -> !crowded.domain(all.get(server)).equals(domain))
            .toList();
    looks += hosts.servers().size();
    String which = demands(job) + " outside " + domain;
    return outside.isEmpty()
        ? "there is no ACTIVE server" + which + " for " + words.job(job)
        : nearest(job, outside, which);
  }

  private @Nullable String rule(int job, Hosts hosts) {
    String which = demands(job);
    if (hosts.servers().isEmpty()) {
      return active.length == 0
          ? "no server is ACTIVE to take " + words.job(job)
          : "there is no ACTIVE server" + which + " for " + words.job(job);
    }
    int resource = oversized(job, hosts);
    if (resource >= 0) {
      BigDecimal largest = words.capacity(hosts.largest().get(resource), resource);
      BigDecimal load = words.amount(resource, instance.load(job, resource));
      return words.job(job)
          + " fits nowhere; it needs "
          + words.load(job, resource)
          + ", "
          + words.shown(resource, load.subtract(largest), load)
          + " more than the largest ACTIVE server"
          + which
          + " has";
    }
    for (Seat seat : instance.rules().seats(job)) {
      if (groupSizes[seat.counter()] > keepers * seat.most()) {
        return words.group(seat)
            + " has "
            + groupSizes[seat.counter()]
            + " jobs and only "
            + UserTerms.count(keepers, "server")
            + " to spread over";
      }
    }
    return null;
  }

  private String demands(int job) {
    return demandsByClass.computeIfAbsent(
        instance.rules().classOf(job),
        unused -> instance.rules().conditions(job).demands(instance.problem().servers()));
  }

  private int oversized(int job, Hosts hosts) {
    for (int resource = 0; resource < instance.resources(); resource++) {
      if (instance.load(job, resource)
          > instance.capacity(hosts.largest().get(resource), resource)) {
        return resource;
      }
    }
    return -1;
  }

  private String nearest(int job, List<Integer> servers, String which) {
    looks += (long) servers.size() * instance.resources();
    int nearest = Instance.NOWHERE;
    double least = Double.MAX_VALUE;
    int others = 0;
    boolean anyLargeEnough = false;
    Seat full = null;
    for (int server : servers) {
      others += server == instance.home(job) ? 0 : 1;
      double lack = 0;
      boolean largeEnough = true;
      for (int resource = 0; resource < instance.resources(); resource++) {
        long load = instance.load(job, resource);
        lack += Math.max(0, load - end.free(server, resource)) / (1.0 + load);
        largeEnough &= load <= instance.capacity(server, resource);
      }
      anyLargeEnough |= largeEnough;
      Seat taken = server == instance.home(job) ? null : fullSeat(job, server);
      full = taken == null ? full : taken;
      if (lack < least && server != instance.home(job) && taken == null) {
        nearest = server;
        least = lack;
      }
    }
    if (!anyLargeEnough) {
      return words.job(job)
          + " fits nowhere; no ACTIVE server"
          + which
          + " is large enough in every resource for "
          + ShownAmounts.of(instance.problem().jobs().get(job).load());
    }
    if (others == 0) {
      return "there is no other ACTIVE server"
          + which
          + " for "
          + words.job(job)
          + "; "
          + whyNoRoom(job);
    }
    if (nearest == Instance.NOWHERE) {
      return "every other ACTIVE server"
          + which
          + " "
          + instance.rules().quota(Objects.requireNonNull(full).counter()).filled()
          + ", like "
          + words.job(job);
    }
    return shortfall(job, nearest);
  }

  private @Nullable Seat fullSeat(int job, int server) {
    Seat seat = end.fullSeat(job, server);
    return seat != null ? seat : end.spread().fullSeat(job, instance.home(job), server);
  }

  private String shortfall(int job, int server) {
    List<String> lacks = new ArrayList<>();
    for (int resource = 0; resource < instance.resources(); resource++) {
      long free = end.free(server, resource);
      if (free < instance.load(job, resource)) {
        BigDecimal load = words.amount(resource, instance.load(job, resource));
        lacks.add(
            words.shown(resource, load.subtract(words.free(server, resource, free)), load)
                + " "
                + instance.resourceName(resource));
      }
    }
    String name = words.serverId(server);
    if (!lacks.isEmpty()) {
      return "no server has room for "
          + words.job(job)
          + " (the nearest, "
          + name
          + ", is "
          + String.join(" and ", lacks)
          + " short); "
          + whyNoRoom(job);
    }
    return words.job(job) + " would fit on " + name + ", but " + whyNoRoom(job);
  }

  private String whyNoRoom(int job) {
    for (int resource = 0; resource < shortages.length; resource++) {
      if (!shortages[resource].isEmpty() && instance.load(job, resource) > 0) {
        return shortages[resource];
      }
    }
    return switch (ending) {
      case NO_REPAIR, REPAIRED ->
          "the free room is too fragmented or out of reach for a full repair";
      case NO_LIVE_REPAIR -> "every full repair stops a job: allow stops, or add room to park one";
      case NO_ORDER_FOUND ->
          "no waves were found that keep the limits on moving and on racks: ease them, or add room";
      case NONE_FOUND -> "the search reached its limit: a longer one may find a repair";
      case NONE_FOUND_LIVE ->
          "the search reached its limit with no live repair, though there is one with stops";
    };
  }

  /** Returns by how much the whole fleet lacks a resource, or "" if it does not. */
  private String shortage(Ledger start, int resource) {
    BigDecimal load = BigDecimal.ZERO;
    BigDecimal capacity = BigDecimal.ZERO;
    for (int server = 0; server < instance.servers(); server++) {
      BigDecimal held = words.amount(resource, start.load(server, resource));
      BigDecimal size = words.capacity(server, resource);
      load = load.add(held);
      if (instance.keeps(server)) {
        capacity = capacity.add(instance.accepts(server) ? size : size.min(held));
      }
    }
    for (int job = 0; job < instance.jobs(); job++) {
      if (instance.home(job) == Instance.NOWHERE) {
        load = load.add(words.amount(resource, instance.load(job, resource)));
      }
    }
    return load.compareTo(capacity) <= 0
        ? ""
        : "the fleet's total "
            + instance.resourceName(resource)
            + " of "
            + words.shown(resource, load, load)
            + " is "
            + words.shown(resource, load.subtract(capacity), load)
            + " over its usable capacity of "
            + words.shown(resource, capacity, load);
  }

  private @Nullable Hosts hosts(int job) {
    Hosts hosts = hostsByRequirement.get(instance.rules().classOf(job));
    if (hosts == null && (looks < MOST_LOOKS || instance.rules().classOf(job) == 0)) {
      looks += (long) active.length * instance.resources();
      List<Integer> servers =
          IntStream.of(active).filter(server -> instance.mayEnter(job, server)).boxed().toList();
      List<Integer> largest = new ArrayList<>();
      for (int resource = 0; resource < instance.resources() && !servers.isEmpty(); resource++) {
        largest.add(largest(servers, resource));
      }
      hosts = new Hosts(servers, largest);
      hostsByRequirement.put(instance.rules().classOf(job), hosts);
    }
    return hosts;
  }

  private int largest(List<Integer> servers, int resource) {
    String name = instance.resourceName(resource);
    return Collections.max(
        servers,
        Comparator.comparingLong(
            server -> instance.problem().servers().get(server).usable().thousandths(name)));
  }
}
