package dev.minmove.fleet.advice;

import dev.minmove.fleet.output.ScaleOut;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** How many servers to add of each type in a catalogue. */
record ServerMix(List<Integer> counts) {
  /** More mixes than this are not listed: few of them could be tried. */
  private static final int MAX_LISTED = 2_000;

  static ServerMix none(ServerTypeCatalogue catalogue) {
    return new ServerMix(Collections.nCopies(catalogue.count(), 0));
  }

  /** Returns every mix of so many servers of the given types, or none if there are too many. */
  static List<ServerMix> all(ServerTypeCatalogue catalogue, List<Integer> types, int total) {
    List<ServerMix> mixes = new ArrayList<>();
    return none(catalogue).extend(types, total, mixes) ? mixes : List.of();
  }

  private boolean extend(List<Integer> types, int total, List<ServerMix> mixes) {
    if (types.size() == 1 || total == 0) {
      mixes.add(plus(types.get(0), total));
      return mixes.size() <= MAX_LISTED;
    }
    for (int count = total; count >= 0; count--) {
      if (!plus(types.get(0), count).extend(types.subList(1, types.size()), total - count, mixes)) {
        return false;
      }
    }
    return true;
  }

  int count(int type) {
    return counts.get(type);
  }

  int total() {
    return counts.stream().mapToInt(Integer::intValue).sum();
  }

  ServerMix plus(int type, int count) {
    List<Integer> changed = new ArrayList<>(counts);
    changed.set(type, count(type) + count);
    return new ServerMix(changed);
  }

  /** Returns whether this has no more of any type than another. */
  boolean within(ServerMix other) {
    for (int type = 0; type < counts.size(); type++) {
      if (count(type) > other.count(type)) {
        return false;
      }
    }
    return true;
  }

  double size(ServerTypeCatalogue catalogue) {
    double size = 0;
    for (int type = 0; type < counts.size(); type++) {
      size += count(type) == 0 ? 0 : count(type) * catalogue.size(catalogue.type(type));
    }
    return size;
  }

  List<ScaleOut.Addition> additions(ServerTypeCatalogue catalogue) {
    return IntStream.range(0, counts.size())
        .filter(type -> count(type) > 0)
        .mapToObj(type -> new ScaleOut.Addition(catalogue.type(type), count(type)))
        .toList();
  }
}
