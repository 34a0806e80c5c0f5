package dev.minmove.solver;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;

/**
 * Seeded problems with every rule. Each is built around a legal assignment, with little or no
 * slack, and then shuffled; pins and the occasional spoiler make some of them impossible.
 */
public final class RandomProblems {
  /** What a problem may contain beyond equal servers, one resource and jobs that cost 1. */
  public enum Feature {
    SEVERAL_RESOURCES,
    UNEQUAL_SERVERS,
    ZERO_LOADS,
    HUGE_AMOUNTS,
    PINS,
    COSTS,
    GROUPS,
    LABELS,
    STATES,
    NEW_JOBS,
    /** Takes capacity or a label from a server, which often leaves no repair. */
    SPOILER
  }

  private static final List<String> RESOURCES = List.of("cpu", "disk", "mem");
  private static final List<ServerState> CLOSED =
      List.of(ServerState.CORDONED, ServerState.DRAINING, ServerState.DOWN);
  private static final Map<String, String> SSD = Map.of("ssd", "yes");
  private static final List<Map<String, String>> LABELS =
      List.of(Map.of(), SSD, Map.of("ssd", "no"), Map.of("ssd", "yes", "php", "8"));

  private final Random random;
  private final Set<Feature> features;
  private final int resources;
  private final int largestLoad;
  private final long[][] planted;
  private final List<ServerState> states = new ArrayList<>();
  private final List<Map<String, String>> labels = new ArrayList<>();
  private final Set<String> groupsTaken = new HashSet<>();
  private final long scale;

  private RandomProblems(Random random, int servers, int jobs, Set<Feature> features) {
    this.random = random;
    this.features = features;
    resources = features.contains(Feature.SEVERAL_RESOURCES) ? 2 + random.nextInt(2) : 1;
    largestLoad = List.of(1, 3, 9, 30).get(random.nextInt(4));
    scale =
        features.contains(Feature.HUGE_AMOUNTS)
            ? Resources.MAX_THOUSANDTHS / ((largestLoad + 1L) * (jobs + 2))
            : 1000;
    planted = new long[servers][resources];
    for (int server = 0; server < servers; server++) {
      boolean active = server == 0 || !sometimes(Feature.STATES, 3);
      states.add(active ? ServerState.ACTIVE : CLOSED.get(random.nextInt(3)));
      labels.add(features.contains(Feature.LABELS) ? LABELS.get(random.nextInt(4)) : Map.of());
    }
  }

  /** Returns a problem that {@link BruteForce#optimum} solves in about a millisecond. */
  public static Problem small(long seed) {
    return upTo(seed, 5, 10);
  }

  /** Returns a problem of at most this size, with a random choice of features. */
  public static Problem upTo(long seed, int servers, int jobs) {
    Random random = scrambled(seed);
    Set<Feature> features = new HashSet<>();
    int oneIn = 2 + random.nextInt(5);
    for (Feature feature : Feature.values()) {
      if (random.nextInt(oneIn) == 0) {
        features.add(feature);
      }
    }
    int serverCount = 1 + Math.max(random.nextInt(servers), random.nextInt(servers));
    int jobCount = Math.max(random.nextInt(jobs + 1), random.nextInt(jobs + 1));
    return of(random.nextLong(), serverCount, jobCount, features);
  }

  /** Returns a problem of exactly this size, with these features. */
  public static Problem of(long seed, int servers, int jobs, Set<Feature> features) {
    RandomProblems maker = new RandomProblems(scrambled(seed), servers, jobs, features);
    List<Job> made = new ArrayList<>();
    int shuffleOneIn = 1 + maker.random.nextInt(3);
    for (int job = 0; job < jobs; job++) {
      made.add(maker.job("j" + job, shuffleOneIn));
    }
    return new Problem(maker.servers(), made);
  }

  /** The first numbers of a Random hardly differ between neighbouring seeds. */
  private static Random scrambled(long seed) {
    return new Random((seed * 0x9E3779B97F4A7C15L) >>> 16);
  }

  private Job job(String id, int shuffleOneIn) {
    int place = placeToPlant();
    long[] load = new long[resources];
    for (int resource = 0; resource < resources; resource++) {
      long fine = sometimes(Feature.HUGE_AMOUNTS, 2) ? random.nextInt(3) : 0;
      long amount = (1 + random.nextInt(largestLoad)) * scale + fine;
      load[resource] = sometimes(Feature.ZERO_LOADS, 4) ? 0 : amount;
      planted[place][resource] += load[resource];
    }
    boolean shuffled = states.get(place) == ServerState.ACTIVE && random.nextInt(shuffleOneIn) == 0;
    int home = shuffled ? random.nextInt(planted.length) : place;
    String group = sometimes(Feature.GROUPS, 2) ? "g" + random.nextInt(3) : null;
    Map<String, String> offered = labels.get(place);
    return new Job(
        id,
        amounts(load),
        sometimes(Feature.NEW_JOBS, 4) ? null : "s" + home,
        sometimes(Feature.PINS, home == place ? 3 : 10),
        sometimes(Feature.COSTS, 2) ? cost() : 1,
        groupsTaken.add(place + " " + group) || sometimes(Feature.SPOILER, 2) ? group : null,
        random.nextBoolean()
            ? Map.of()
            : offered.size() > 1 && random.nextBoolean() ? SSD : offered);
  }

  private int cost() {
    return sometimes(Feature.HUGE_AMOUNTS, 3)
        ? Integer.MAX_VALUE - random.nextInt(2)
        : 2 + random.nextInt(6);
  }

  /** Equal servers are filled evenly, as otherwise the fullest would leave the rest much slack. */
  private int placeToPlant() {
    int best = -1;
    for (int tries = features.contains(Feature.UNEQUAL_SERVERS) ? 1 : 8; tries > 0; ) {
      int server = random.nextInt(planted.length);
      if (states.get(server).keepsJobs()) {
        tries--;
        best = best < 0 || planted[server][0] < planted[best][0] ? server : best;
      }
    }
    return best;
  }

  private List<Server> servers() {
    long[] fullest = new long[resources];
    for (long[] sums : planted) {
      for (int resource = 0; resource < resources; resource++) {
        fullest[resource] = Math.max(fullest[resource], sums[resource]);
      }
    }
    int slack = random.nextBoolean() ? 0 : random.nextInt(largestLoad + 1);
    int spoiled = features.contains(Feature.SPOILER) ? random.nextInt(planted.length) : -1;
    List<Server> servers = new ArrayList<>();
    for (int server = 0; server < planted.length; server++) {
      boolean unequal = features.contains(Feature.UNEQUAL_SERVERS);
      long[] capacity = (unequal ? planted[server] : fullest).clone();
      for (int resource = 0; resource < resources; resource++) {
        long extra = unequal ? random.nextInt(slack + 1) : slack;
        long lost = server == spoiled ? random.nextInt(largestLoad + 1) : 0;
        capacity[resource] = Math.max(0, capacity[resource] + (extra - lost) * scale);
      }
      Map<String, String> offered = server == spoiled ? Map.of() : labels.get(server);
      servers.add(new Server("s" + server, amounts(capacity), states.get(server), offered));
    }
    return servers;
  }

  /** An amount of zero is sometimes named and sometimes left out. */
  private Resources amounts(long[] thousandths) {
    Map<String, Long> named = new TreeMap<>();
    for (int resource = 0; resource < resources; resource++) {
      if (thousandths[resource] > 0 || random.nextBoolean()) {
        named.put(RESOURCES.get(resource), thousandths[resource]);
      }
    }
    return Resources.ofThousandths(named);
  }

  private boolean sometimes(Feature feature, int oneIn) {
    return features.contains(feature) && random.nextInt(oneIn) == 0;
  }
}
