package dev.minmove.format.value;

import dev.minmove.format.InputException;

/** The sizes past which input is refused before it can use up the memory. */
public final class InputLimits {
  /** Objects and arrays inside one another. */
  public static final int MAX_NESTING = 32;

  /** Characters in one value, or in one row of a table. */
  public static final int MAX_TEXT = 1 << 20;

  /** Servers or jobs in one snapshot, readings in one scrape, items in any one list. */
  public static final int MAX_ITEMS = 2_000_000;

  /** Resources in one load or capacity, labels in one set, server types in one policy. */
  public static final int MAX_ENTRIES = 1_000;

  /** Characters in one snapshot, after decompression. */
  public static final long MAX_SNAPSHOT = 1L << 30;

  /** Bytes in one event's record. */
  public static final int MAX_RECORD = 64 << 20;

  private InputLimits() {}

  /** Refuses a count above its limit. */
  public static void require(long count, long limit, String things) {
    if (count > limit) {
      throw new InputException("more than the limit of " + limit + " " + things);
    }
  }
}
