package dev.minmove.demo;

import dev.minmove.solver.Job;
import dev.minmove.solver.Resources;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/** A hosted site: how busy it is, and where it really runs. */
final class Site {
  static final String CPU = "cpu";
  static final String MEM = "mem";

  private static final long QUARTER_GIB = 1L << 28;
  private static final double SWING = 0.12;
  private static final double NOISE = 0.01;

  private final String name;
  private final double usualCores;
  private final double usualGibibytes;
  private final double periodMillis;
  private final double phase;
  private final @Nullable String group;
  private final Map<String, String> requires;
  private double traffic = 1;
  private double wobble = 1;
  private volatile @Nullable String server;

  Site(String name, @Nullable String group, Map<String, String> requires, Random random) {
    this.name = name;
    this.group = group;
    this.requires = requires;
    // Most sites are small, and a few are large.
    double size = random.nextDouble();
    usualCores = 0.6 + 3.2 * size * size;
    usualGibibytes = usualCores * (2 + 2 * random.nextDouble());
    periodMillis = 120_000 + 240_000 * random.nextDouble();
    phase = random.nextDouble();
  }

  String name() {
    return name;
  }

  boolean isReplica() {
    return group != null;
  }

  /** Returns null while the site is stopped. */
  @Nullable String server() {
    return server;
  }

  void runOn(@Nullable String other) {
    server = other;
  }

  /** Sets its visitors, as a multiple of the usual. */
  void setTraffic(double multiple) {
    traffic = multiple;
  }

  void drift(long nowMillis, Random random) {
    double daily = StrictMath.sin(2 * Math.PI * (nowMillis / periodMillis + phase));
    wobble = 1 + SWING * daily + NOISE * (2 * random.nextDouble() - 1);
  }

  double cores() {
    return usualCores * traffic * wobble;
  }

  /** Memory follows traffic less closely than processor time does. */
  Resources load() {
    double gibibytes = usualGibibytes * (0.7 + 0.3 * traffic * wobble);
    return Resources.ofThousandths(
        Map.of(
            CPU,
            10 * Math.round(100 * cores()),
            MEM,
            1000 * QUARTER_GIB * Math.round(4 * gibibytes)));
  }

  Job asJob() {
    return new Job(name, load(), server)
        .withRequires(requires)
        .withGroups(group == null ? List.of() : List.of(group));
  }
}
