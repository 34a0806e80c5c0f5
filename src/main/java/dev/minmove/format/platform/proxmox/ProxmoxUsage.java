package dev.minmove.format.platform.proxmox;

import com.fasterxml.jackson.databind.JsonNode;
import dev.minmove.format.InputException;
import dev.minmove.format.value.Amount;
import dev.minmove.format.value.DecimalMark;
import java.math.BigDecimal;

/**
 * The figures of a node or a guest, in thousandths of cores and of bytes. A size that is missing or
 * no number is 0, as Proxmox itself writes it.
 *
 * @param cores in use; -1 if there is no reading, since 0 is an ordinary one
 * @param memory in use; for a guest, what it takes on its host if that is known and more
 */
public record ProxmoxUsage(long coreCount, long memorySize, long cores, long memory) {
  static ProxmoxUsage of(JsonNode row) {
    long coreCount = amount(row.path("maxcpu").asText());
    return new ProxmoxUsage(
        coreCount,
        amount(row.path("maxmem").asText()),
        share(row.path("cpu").asText(), coreCount),
        Math.max(amount(row.path("mem").asText()), amount(row.path("memhost").asText())));
  }

  private static long amount(String text) {
    try {
      return Amount.LOAD.parse(text, DecimalMark.POINT);
    } catch (InputException missing) {
      return 0;
    }
  }

  private static long share(String fraction, long coreCount) {
    try {
      BigDecimal cores = new BigDecimal(fraction).multiply(BigDecimal.valueOf(coreCount, 3));
      return Amount.LOAD.parse(cores.toString(), DecimalMark.POINT);
    } catch (InputException | NumberFormatException | ArithmeticException missing) {
      return -1;
    }
  }

  public boolean hasSizes() {
    return coreCount > 0 && memorySize > 0;
  }

  /** Nothing that runs uses no memory: such a row is a gap in the statistics. */
  public boolean hasReading() {
    return cores >= 0 && memory > 0;
  }
}
