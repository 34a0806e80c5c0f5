package dev.minmove.solver.paper;

import dev.minmove.solver.model.Instance;
import java.util.Arrays;

/**
 * Wasted-space pruning, in one resource. Whatever room no subset of the uncommitted jobs can fill
 * stays empty, and a repair leaves exactly the slack empty.
 */
final class WastedSpace {
  /** Larger rooms count as fillable, so that the time does not grow with the numbers. */
  private static final int MAX_ROOM = 1023;

  private final PaperNode node;
  private final Instance instance;
  private final int resource;
  private final long slack;

  /** Bit n is set if some subset of the uncommitted jobs adds up to n. */
  private final long[] sums;

  WastedSpace(PaperNode node, int resource) {
    this.node = node;
    this.resource = resource;
    instance = node.instance();
    slack = Slack.of(instance, resource);
    long largest = 0;
    for (int server = 0; server < instance.servers(); server++) {
      largest = Math.max(largest, instance.capacity(server, resource));
    }
    sums = new long[(int) Math.min(largest, MAX_ROOM) / Long.SIZE + 1];
  }

  boolean exceedsSlack() {
    return slack != Slack.AMPLE && total() > slack;
  }

  /** Returns the least room that must stay empty on all servers together. */
  long total() {
    Arrays.fill(sums, 0);
    sums[0] = 1;
    long smallest = Long.MAX_VALUE;
    for (int job = 0; job < instance.jobs(); job++) {
      long load = instance.load(job, resource);
      if (!node.committed(job) && load > 0) {
        smallest = Math.min(smallest, load);
        addToSums((int) Math.min(load, MAX_ROOM + 1));
      }
    }
    long total = 0;
    for (int server = 0; server < instance.servers(); server++) {
      long room = node.room(server, resource);
      long waste = room < smallest ? room : room > MAX_ROOM ? 0 : room - largestSumUpTo((int) room);
      total = Math.min(total + waste, Instance.MAX_SUM);
    }
    return total;
  }

  private void addToSums(int load) {
    int words = load / Long.SIZE;
    int bits = load % Long.SIZE;
    for (int i = sums.length - 1; i >= words; i--) {
      long carried = bits == 0 || i == words ? 0 : sums[i - words - 1] >>> -bits;
      sums[i] |= (sums[i - words] << bits) | carried;
    }
  }

  private int largestSumUpTo(int room) {
    int sum = room;
    while ((sums[sum / Long.SIZE] >>> sum & 1) == 0) {
      sum--;
    }
    return sum;
  }
}
