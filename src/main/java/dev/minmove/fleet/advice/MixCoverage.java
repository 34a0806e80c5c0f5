package dev.minmove.fleet.advice;

import dev.minmove.fleet.event.ServerType;
import java.math.BigInteger;
import java.util.List;

/** Which mixes supply the counted needs. Needs that no type supplies are beyond any mix. */
final class MixCoverage {
  private final List<CapacityNeed> needs;
  private final ServerTypeCatalogue catalogue;

  /** More servers than jobs are of no use. */
  private final BigInteger most;

  MixCoverage(List<CapacityNeed> needs, ServerTypeCatalogue catalogue, int jobs) {
    this.catalogue = catalogue;
    this.needs = needs.stream().filter(need -> bestSupply(need).signum() > 0).toList();
    most = BigInteger.valueOf(jobs);
  }

  private BigInteger bestSupply(CapacityNeed need) {
    return catalogue.types().stream().map(need::supply).reduce(BigInteger.ZERO, BigInteger::max);
  }

  boolean metBy(ServerMix mix) {
    return needs.stream().allMatch(need -> need.left(mix, catalogue).signum() <= 0);
  }

  /** Returns a count below which no mix is enough. */
  int fewest() {
    BigInteger fewest = BigInteger.ZERO;
    for (CapacityNeed need : needs) {
      BigInteger shortByOne = need.amount().subtract(BigInteger.ONE);
      fewest = fewest.max(shortByOne.divide(bestSupply(need)).add(BigInteger.ONE));
    }
    return fewest.min(most).intValue();
  }

  /** Returns a small mix that is enough, adding each time the type that supplies the most. */
  ServerMix greedy() {
    ServerMix mix = ServerMix.none(catalogue);
    while (!metBy(mix) && mix.total() < most.intValue()) {
      ServerMix soFar = mix;
      List<CapacityNeed> open =
          needs.stream()
              .map(n -> new CapacityNeed(n.kind(), n.labels(), n.name(), n.left(soFar, catalogue)))
              .filter(need -> need.amount().signum() > 0)
              .toList();
      int best = 0;
      for (int type = 1; type < catalogue.count(); type++) {
        // On a tie the later type wins, which is the smaller.
        best = worth(catalogue.type(type), open) >= worth(catalogue.type(best), open) ? type : best;
      }
      BigInteger count = most.subtract(BigInteger.valueOf(mix.total()));
      for (CapacityNeed need : open) {
        BigInteger supply = need.supply(catalogue.type(best));
        count = supply.signum() > 0 ? count.min(need.amount().divide(supply)) : count;
      }
      mix = mix.plus(best, Math.max(1, count.intValue()));
    }
    return mix;
  }

  private static double worth(ServerType type, List<CapacityNeed> needs) {
    double worth = 0;
    for (CapacityNeed need : needs) {
      worth += Math.min(1, need.supply(type).doubleValue() / need.amount().doubleValue());
    }
    return worth;
  }

  /** Returns a mix less up to {@code servers} that counting can spare, the smallest first. */
  ServerMix trimmed(ServerMix mix, int servers) {
    ServerMix trimmed = mix;
    int left = servers;
    for (int type = catalogue.count() - 1; type >= 0; type--) {
      BigInteger spare = BigInteger.valueOf(Math.min(left, trimmed.count(type)));
      for (CapacityNeed need : needs) {
        BigInteger supply = need.supply(catalogue.type(type));
        if (supply.signum() > 0) {
          spare = spare.min(need.left(trimmed, catalogue).negate().divide(supply));
        }
      }
      int removed = spare.max(BigInteger.ZERO).intValue();
      trimmed = trimmed.plus(type, -removed);
      left -= removed;
    }
    return trimmed;
  }
}
