package dev.minmove.audit;

import dev.minmove.audit.history.DecidedEntry;
import dev.minmove.fleet.Fleet;
import dev.minmove.fleet.state.StateRecord;
import dev.minmove.fleet.view.FleetSummary;
import dev.minmove.format.Text;
import dev.minmove.format.checkpoint.CheckpointHeader;
import dev.minmove.format.checkpoint.JournalStretch;
import dev.minmove.format.checkpoint.PackedState;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Holds one fleet's checkpoints to the state and the record that lead up to each. */
final class CheckpointCheck {
  private static final int MAX_SHOWN = 300;

  private final boolean someWereDeleted;

  /** What has passed since the latest checkpoint, or since the fleet began. */
  private JournalStretch stretch = JournalStretch.startingAfter(JournalStretch.NONE, Instant.EPOCH);

  private @Nullable CheckpointHeader latest;
  private boolean olderThanCheckpoints;

  CheckpointCheck(boolean someWereDeleted) {
    this.someWereDeleted = someWereDeleted;
  }

  /** Notes an entry that has passed its check. */
  void passed(DecidedEntry step, String engine) {
    stretch = stretch.plus(step.offset(), step.entry().arrival(), step.recorded());
    olderThanCheckpoints |= !EngineVersions.writesCheckpoints(engine);
  }

  /** Notes a checkpoint that has passed, or that the audit starts from. */
  void passed(CheckpointHeader header) {
    latest = header;
    stretch = JournalStretch.startingAfter(header.journalOffset(), header.time());
  }

  /** Returns what is wrong with a checkpoint in itself, given the fleet that it holds. */
  static Optional<String> findFault(CheckpointHeader header, Fleet held) {
    if (held.summary().journalOffset() != header.journalOffset()) {
      return Optional.of("its state is that of journal offset " + held.summary().journalOffset());
    }
    return EngineVersions.findFault(List.of(held.engine()), null)
        .or(() -> EngineVersions.findFault(List.of(header.engineVersion()), held.engine()))
        .or(
            () ->
                EngineVersions.writesCheckpoints(header.engineVersion())
                    ? Optional.empty()
                    : Optional.of("engine " + header.engineVersion() + " wrote no checkpoints"));
  }

  /** Returns how what a checkpoint says of the record before it is untrue. */
  Optional<String> findBreak(CheckpointHeader header) {
    JournalStretch said = header.stretch();
    if (stretch.isEmpty()) {
      return Optional.of("it is repeated");
    } else if (latest != null && latest.journalPartition() != header.journalPartition()) {
      return Optional.of("it names another partition of the journal than the one before");
    } else if (said == null) {
      return olderThanCheckpoints && latest == null
          ? Optional.empty()
          : Optional.of("it says that it is the first of a fleet that is older than checkpoints");
    } else if (said.after() > stretch.after()) {
      return someWereDeleted && said.after() < header.journalOffset()
          ? Optional.empty()
          : Optional.of("the checkpoint before it, at offset " + said.after() + ", is missing");
    }
    JournalStretch found =
        new JournalStretch(
            stretch.after(),
            latest == null ? said.since() : stretch.since(),
            stretch.firstOffset(),
            stretch.firstArrival(),
            stretch.plans(),
            stretch.notices());
    return said.equals(found)
        ? Optional.empty()
        : Optional.of(
            "it says that it ends " + words(said) + ", but the record has " + words(found));
  }

  /** Returns the first record in which a checkpoint differs from the recomputed state. */
  static Optional<String> findDifference(List<StateRecord> recorded, Fleet recomputed) {
    List<StateRecord> records = recomputed.records();
    if (!records.equals(recorded)) {
      // A decimal may come back from the store with another scale.
      records = PackedState.of(records).records();
    }
    for (int i = 0; i < Math.max(recorded.size(), records.size()); i++) {
      StateRecord have = i < recorded.size() ? recorded.get(i) : null;
      StateRecord want = i < records.size() ? records.get(i) : null;
      if (!Objects.equals(have, want)) {
        return Optional.of("its state differs: " + contrast(have, want));
      }
    }
    return Optional.empty();
  }

  /**
   * Like {@link #findDifference}, for a state that an earlier engine has shaped. Its timers and its
   * wording cannot be recomputed, so only what the events and the plans settle is compared.
   */
  static Optional<String> findDifferenceInFacts(Fleet recorded, Fleet followed) {
    List<Function<Fleet, Object>> facts =
        List.of(Fleet::snapshot, fleet -> fleet.view().policy(), CheckpointCheck::progress);
    for (Function<Fleet, Object> fact : facts) {
      Object have = fact.apply(recorded);
      Object want = fact.apply(followed);
      if (!have.equals(want)) {
        return Optional.of("its state differs: " + contrast(have, want));
      }
    }
    return Optional.empty();
  }

  private static String progress(Fleet fleet) {
    FleetSummary summary = fleet.summary();
    return "clock %s, active plan %s with %s open, proposal %s, written by %s"
        .formatted(
            summary.clock(),
            summary.activePlan(),
            Text.count(summary.openMoves(), "move"),
            summary.awaitingApproval(),
            EngineVersions.writesCheckpoints(fleet.engine())
                ? "engine " + fleet.engine()
                : "an engine without checkpoints");
  }

  /** Shows both sides from shortly before the place at which they part. */
  private static String contrast(@Nullable Object recorded, @Nullable Object recomputed) {
    String have = Objects.toString(recorded, "nothing");
    String want = Objects.toString(recomputed, "nothing");
    int from = Math.max(0, Arrays.mismatch(have.toCharArray(), want.toCharArray()) - MAX_SHOWN / 2);
    return "recorded " + excerpt(have, from) + ", recomputed " + excerpt(want, from);
  }

  private static String excerpt(String text, int from) {
    int to = Math.min(text.length(), from + MAX_SHOWN);
    return (from > 0 ? "..." : "") + text.substring(from, to) + (to < text.length() ? "..." : "");
  }

  private static String words(JournalStretch stretch) {
    return "%s and %s from offset %s (%s), after %s"
        .formatted(
            Text.count(stretch.plans(), "plan"),
            Text.count(stretch.notices(), "notice"),
            stretch.firstOffset(),
            stretch.firstArrival(),
            stretch.after() == JournalStretch.NONE
                ? "no checkpoint"
                : "a checkpoint at offset " + stretch.after() + " (" + stretch.since() + ")");
  }
}
