package dev.minmove.audit.replay;

import dev.minmove.fleet.event.PolicyPatch;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What to replay, and how. Null leaves each choice open.
 *
 * @param fleet the only fleet to replay
 * @param until a fleet stops before the first entry that would move its clock past this
 * @param untilOffset a fleet stops at this entry, which it applies but does not act on
 * @param policy fields that win over those of the log
 */
public record ReplayOptions(
    @Nullable String fleet,
    @Nullable Instant until,
    @Nullable Long untilOffset,
    @Nullable PolicyPatch policy) {
  public static final ReplayOptions ALL = new ReplayOptions(null, null, null, null);
}
