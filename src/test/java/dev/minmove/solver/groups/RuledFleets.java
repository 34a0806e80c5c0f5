package dev.minmove.solver.groups;

import dev.minmove.solver.Group;
import dev.minmove.solver.Job;
import dev.minmove.solver.Migration;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import dev.minmove.solver.ServerState;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/** Seeded small fleets with all the rules mixed. */
final class RuledFleets {
  private static final List<String> RACKS = List.of("r1", "r2", "r3");

  private final Random random;

  private RuledFleets(long seed) {
    random = new Random((seed * 0x9E3779B97F4A7C15L) >>> 16);
  }

  /** Returns a fleet whose rules are all about where jobs end. */
  static Problem placementRules(long seed) {
    return new RuledFleets(seed).fleet(false, false);
  }

  /** Returns a fleet with rules on moving as well. */
  static Problem hardRules(long seed) {
    return new RuledFleets(seed).fleet(true, false);
  }

  static Problem withSoftGroups(long seed, boolean moving) {
    return new RuledFleets(seed).fleet(moving, true);
  }

  private boolean oneIn(int number) {
    return random.nextInt(number) == 0;
  }

  private Problem fleet(boolean moving, boolean soft) {
    int serverCount = 2 + random.nextInt(4);
    int jobCount = 3 + random.nextInt(6);
    long capacity = 3L * jobCount / serverCount + 2 + random.nextInt(5);
    List<Server> servers =
        IntStream.range(0, serverCount).mapToObj(i -> server("s" + i, capacity)).toList();
    List<Group> groups =
        IntStream.range(0, 1 + random.nextInt(4))
            .mapToObj(i -> group("g" + i, moving).withSoft(soft && !oneIn(4)))
            .toList();
    List<Job> jobs = new ArrayList<>();
    for (int i = 0; i < jobCount; i++) {
      List<String> own =
          groups.stream().filter(group -> oneIn(group.together() ? 4 : 3)).map(Group::id).toList();
      jobs.add(job("j" + i, serverCount, moving).withGroups(own));
    }
    return new Problem(servers, jobs, groups);
  }

  private Server server(String id, long capacity) {
    Server server =
        new Server(
            id,
            Resources.of("cpu", capacity + random.nextInt(3))
                .and("mem", capacity + random.nextInt(5)));
    return server
        .withState(oneIn(6) ? any(List.of(ServerState.values())) : ServerState.ACTIVE)
        .withLabels(oneIn(6) ? Map.of() : Map.of("rack", rack()))
        .withReserved(oneIn(4) ? Resources.of("cpu", 1 + random.nextInt(4)) : Resources.NONE)
        .withOvercommit(
            oneIn(4)
                ? Resources.ofThousandths(Map.of("cpu", 1500L + 500L * random.nextInt(3)))
                : Resources.NONE)
        .withTaints(oneIn(7) ? List.of("gpu") : List.of());
  }

  private String rack() {
    return any(RACKS);
  }

  private <T> T any(List<T> values) {
    return values.get(random.nextInt(values.size()));
  }

  private Group group(String id, boolean moving) {
    Group group = new Group(id).withMaxMoving(moving && oneIn(2) ? 1 + random.nextInt(2) : null);
    return switch (random.nextInt(6)) {
      case 0, 1 -> group.withTogether(true);
      case 2 -> group.withMaxPer(Map.of("server", 1 + random.nextInt(2)));
      case 3 -> group.withMaxPer(Map.of("server", 1, "rack", 2));
      default -> group.withMaxPer(Map.of("rack", 1 + random.nextInt(2)));
    };
  }

  private Job job(String id, int servers, boolean moving) {
    return new Job(
            id,
            Resources.of("cpu", random.nextInt(6)).and("mem", 1 + random.nextInt(4)),
            oneIn(12) ? null : "s" + random.nextInt(servers))
        .withPinned(oneIn(15))
        .withMoveCost(oneIn(3) ? 1 + random.nextInt(5) : 1)
        .withAntiAffinity(oneIn(8) ? "apart" : null)
        .withTolerates(oneIn(2) ? List.of("gpu") : List.of())
        .withRequiresAny(oneIn(14) ? Map.of("rack", List.of(rack(), rack())) : Map.of())
        .withForbids(
            oneIn(10) ? Map.of("server", List.of("s" + random.nextInt(servers))) : Map.of())
        .withPriority(oneIn(4) ? random.nextInt(3) : 0)
        .withMigration(moving && oneIn(2) ? any(List.of(Migration.values())) : null);
  }
}
