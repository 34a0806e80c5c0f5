package dev.minmove.audit.history;

import dev.minmove.format.InputException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The part of a record that was asked for. Null stands for no restriction.
 *
 * @param since each fleet starts at its last checkpoint before this time
 * @param until each fleet ends before its first entry that arrived after this time
 */
public record Selection(@Nullable String fleet, @Nullable Instant since, @Nullable Instant until) {
  public static final Selection ALL = new Selection(null, null, null);

  public Selection {
    if (since != null && until != null && until.isBefore(since)) {
      throw new InputException("--until " + until + " is before --since " + since);
    }
  }

  public static Selection ofFleet(@Nullable String fleet) {
    return new Selection(fleet, null, null);
  }

  public boolean includes(String id) {
    return fleet == null || fleet.equals(id);
  }
}
