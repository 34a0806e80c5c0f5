package dev.minmove.web.report;

import dev.minmove.fleet.view.ServerView;
import dev.minmove.solver.Resources;
import java.math.BigDecimal;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** Arithmetic on loads and capacities for display. Sums are decimals, as they may exceed a long. */
final class Amounts {
  /** Stands for every greater share, such as that of a resource which the server lacks. */
  private static final double MOST_SHARE = 10;

  private Amounts() {}

  static SortedMap<String, BigDecimal> of(Resources resources) {
    SortedMap<String, BigDecimal> amounts = new TreeMap<>();
    for (int i = 0; i < resources.size(); i++) {
      amounts.put(resources.name(i), decimal(resources.thousandths(i)));
    }
    return amounts;
  }

  static BigDecimal decimal(long thousandths) {
    return BigDecimal.valueOf(thousandths, 3).stripTrailingZeros();
  }

  static void add(Map<String, BigDecimal> sum, Resources resources, int sign) {
    for (int i = 0; i < resources.size(); i++) {
      sum.merge(resources.name(i), decimal(sign * resources.thousandths(i)), BigDecimal::add);
    }
  }

  /** Returns the greatest share of a server's usable capacity that a load takes; 0 if unknown. */
  static double fullest(Map<String, BigDecimal> load, ServerView server) {
    if (!server.capacityKnown()) {
      return 0;
    }
    Resources capacity = server.server().usable();
    double fullest = 0;
    for (Map.Entry<String, BigDecimal> used : load.entrySet()) {
      if (used.getValue().signum() > 0) {
        double thousandths = used.getValue().movePointRight(3).doubleValue();
        fullest = Math.max(fullest, thousandths / (double) capacity.thousandths(used.getKey()));
      }
    }
    return Math.min(fullest, MOST_SHARE);
  }

  /** Rounds to four decimals, but no overload down to 1. */
  static double brief(double share) {
    return Math.max(Math.round(share * 1e4), share > 1 ? 10_001 : 0) / 1e4;
  }
}
