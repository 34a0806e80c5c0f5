package dev.minmove.fleet.planning;

import dev.minmove.fleet.event.Thresholds;
import dev.minmove.fleet.inventory.ExactSum;
import dev.minmove.fleet.inventory.ServerOccupancy;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import dev.minmove.solver.ServerState;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Servers with another usable capacity, by which a problem says how full each may get. */
final class ResizedServers {
  private static final BigDecimal THOUSAND = BigDecimal.valueOf(1000);

  private ResizedServers() {}

  /** Returns a server that just holds some jobs, and takes no other. */
  static Server tolerated(Server server, ServerOccupancy jobs) {
    Map<String, Long> capacity = server.usable().toThousandths();
    jobs.load()
        .toResources()
        .toThousandths()
        .forEach((name, load) -> capacity.merge(name, load, Math::max));
    return cordoned(plain(server, Resources.ofThousandths(capacity)));
  }

  /** Returns a server with this capacity, and neither reserve nor overcommit. */
  static Server plain(Server server, Resources capacity) {
    return server
        .withCapacity(capacity)
        .withReserved(Resources.NONE)
        .withOvercommit(Resources.NONE);
  }

  /** Returns a server cut down to fractions, but not below a load that it may keep. */
  static Server resized(Server server, Thresholds fractions, @Nullable ServerOccupancy keeping) {
    if (fractions.equals(LoadGoal.WHOLE)) {
      return server;
    }
    Resources usable = server.usable();
    Resources size = server.size();
    ExactSum kept = keeping == null ? new ExactSum() : keeping.load();
    long[] amounts = new long[usable.size()];
    Map<String, Long> factors = new TreeMap<>();
    for (int i = 0; i < amounts.length; i++) {
      String name = usable.name(i);
      long least = Math.min(usable.thousandths(i), kept.thousandths(name));
      long share = fractions.share(name, usable.thousandths(i));
      amounts[i] = Math.min(size.thousandths(name), Math.max(least, share));
      // One job must still fit the size, so what lies above it stays a factor, to three decimals.
      if (Math.max(least, share) > amounts[i]) {
        factors.put(
            name,
            Math.max(
                factor(share, amounts[i], RoundingMode.FLOOR),
                factor(least, amounts[i], RoundingMode.CEILING)));
      }
    }
    return plain(server, usable.withThousandths(amounts))
        .withOvercommit(Resources.ofThousandths(factors));
  }

  private static long factor(long amount, long size, RoundingMode rounding) {
    return BigDecimal.valueOf(amount)
        .multiply(THOUSAND)
        .divide(BigDecimal.valueOf(size), rounding)
        .longValueExact();
  }

  static Server cordoned(Server server) {
    return server.state() == ServerState.ACTIVE ? server.withState(ServerState.CORDONED) : server;
  }
}
