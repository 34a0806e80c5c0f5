package dev.minmove.format.platform;

import dev.minmove.format.InputException;
import dev.minmove.format.Text;
import dev.minmove.format.value.Amount;
import dev.minmove.format.value.DecimalMark;
import dev.minmove.format.value.Vocabulary;
import dev.minmove.solver.Resources;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How the guests of a hypervisor count against their hosts.
 *
 * @param allocated whether a load is the guest's configured size, and not what it uses now
 * @param cpuOvercommit thousandths of virtual CPUs for each core; null for the default
 */
public record GuestSizing(boolean allocated, @Nullable Long cpuOvercommit) {
  /** Cores. Every platform's snapshot has this resource. */
  public static final String CPU = "cpu";

  /** Bytes. Every platform's snapshot has this resource. */
  public static final String MEMORY = "mem";

  /** Hosts are meant to run more virtual CPUs than they have cores: at 1, all would be over. */
  private static final long DEFAULT_CPU_OVERCOMMIT = 4_000;

  /** What guests use now, with no overcommit. */
  public static final GuestSizing IN_USE = new GuestSizing(false, null);

  /** Reads {@code used} or {@code allocated}, and returns whether it is the latter. */
  public static boolean isAllocated(String loads) {
    return new Vocabulary<>("kind of loads", List.of("used", "allocated"), word -> word)
        .parse(loads)
        .equals("allocated");
  }

  /** Reads a number of virtual CPUs for each core, into thousandths. */
  public static long factor(String text) {
    long factor = Amount.CAPACITY.parse(text, DecimalMark.POINT);
    if (factor < 1000 || factor > 1_000_000) {
      throw new InputException(Text.quote(text) + " must be a factor from 1 to 1000");
    }
    return factor;
  }

  /** Returns cores and bytes, both given in thousandths. */
  public static Resources amounts(long cpu, long memory) {
    return Resources.ofThousandths(Map.of(CPU, cpu, MEMORY, memory));
  }

  /** Returns the factors for every host, and notes it if they are assumed. */
  public Resources overcommit(ConversionNotes notes) {
    long factor = cpuOvercommit != null ? cpuOvercommit : allocated ? DEFAULT_CPU_OVERCOMMIT : 1000;
    if (factor == 1000) {
      return Resources.NONE;
    }
    if (cpuOvercommit == null) {
      notes.remark(
          "allowed "
              + Resources.format(factor)
              + " virtual CPUs for each core; --cpu-overcommit, or cpuOvercommit in a feed, changes that");
    }
    return Resources.ofThousandths(Map.of(CPU, factor));
  }
}
