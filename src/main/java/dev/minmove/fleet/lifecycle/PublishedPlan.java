package dev.minmove.fleet.lifecycle;

import dev.minmove.fleet.output.Plan;
import dev.minmove.fleet.state.StateRecord.Progress;
import dev.minmove.fleet.view.PlanState;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** A fleet's newest published plan, and which of its moves have been reported. */
final class PublishedPlan {
  final Plan plan;
  final long issuedAt;
  final BitSet completed = new BitSet();
  final BitSet failed = new BitSet();
  PlanState state = PlanState.ACTIVE;

  PublishedPlan(Plan plan, long issuedAt) {
    this.plan = plan;
    this.issuedAt = issuedAt;
  }

  boolean hasReports() {
    return !completed.isEmpty() || !failed.isEmpty();
  }

  Progress save() {
    return new Progress(state, issuedAt, words(completed), words(failed));
  }

  static PublishedPlan restore(Plan plan, Progress saved) {
    PublishedPlan published = new PublishedPlan(plan, saved.issuedAt());
    published.state = saved.state();
    published.completed.or(bits(saved.completed()));
    published.failed.or(bits(saved.failed()));
    return published;
  }

  private static List<Long> words(BitSet bits) {
    return Arrays.stream(bits.toLongArray()).boxed().toList();
  }

  private static BitSet bits(List<Long> words) {
    return BitSet.valueOf(words.stream().mapToLong(Long::longValue).toArray());
  }
}
