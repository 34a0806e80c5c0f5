package dev.minmove.fleet.planning;

import dev.minmove.fleet.event.Limits;
import dev.minmove.fleet.inventory.GroupEntry;
import dev.minmove.fleet.inventory.Groups;
import dev.minmove.fleet.inventory.JobEntry;
import dev.minmove.fleet.output.DecisionInProgress;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.fleet.output.Phrases;
import dev.minmove.fleet.state.FleetClock;
import dev.minmove.fleet.state.FleetContext;
import dev.minmove.fleet.state.SavedRecords;
import dev.minmove.fleet.state.StateKey.Kind;
import dev.minmove.fleet.state.StateRecord;
import dev.minmove.fleet.state.StateRecord.YieldState;
import dev.minmove.solver.groups.Breaches;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides when a broken soft group is worth a search. One that a search has left broken is tried
 * again at once when servers, groups or the policy change, and after a pause for any other change.
 */
public final class YieldingGroups {
  private static final long PAUSE_MILLIS = Duration.ofMinutes(5).toMillis();

  private final FleetContext context;
  private final Groups groups;
  private final QuietGate quiet;
  private long since = FleetClock.NONE;

  /** Whether anything has changed since. */
  private boolean stale;

  YieldingGroups(FleetContext context, Groups groups, QuietGate quiet) {
    this.context = context;
    this.groups = groups;
    this.quiet = quiet;
  }

  void changed() {
    if (!stale && since != FleetClock.NONE) {
      set(since, true);
    }
  }

  void groundsChanged() {
    if (since != FleetClock.NONE) {
      groups.setTried(false);
      set(FleetClock.NONE, false);
    }
  }

  long nextTimer() {
    return stale && groups.anySoftBroken() ? since + PAUSE_MILLIS : FleetClock.NEVER;
  }

  /** Returns whether to search now. */
  boolean isDue() {
    if (nextTimer() <= context.now() || !groups.anySoftBroken()) {
      groundsChanged();
    }
    if (groups.anySoftUntried() && quiet.isClosed()) {
      postpone();
    }
    return groups.anySoftUntried();
  }

  /** Leaves the broken groups alone for a while. */
  void postpone() {
    pause(true);
  }

  private void pause(boolean worthRepeating) {
    if (groups.anySoftBroken()) {
      groups.setTried(true);
      set(context.now(), worthRepeating);
    }
  }

  /** Takes what is broken after a search to yield, and says so unless the search was not free. */
  void searched(boolean bound, DecisionInProgress deciding) {
    pause(bound);
    List<GroupEntry> untold = bound ? List.of() : groups.takeUntold();
    if (!untold.isEmpty()) {
      List<Breaches.Breach> breaches =
          untold.stream()
              .limit(Limits.MAX_NAMES_PER_NOTICE)
              .map(group -> group.breaches(JobEntry::destination).get(0))
              .toList();
      List<Breaches.Member> members =
          breaches.stream().flatMap(breach -> breach.members().stream()).toList();
      List<String> ids = untold.stream().map(GroupEntry::id).toList();
      deciding
          .notice(
              NoticeType.GROUP_RELAXED,
              "No full repair was found that keeps the soft "
                  + Phrases.named("group", ids, ids.size())
                  + ": "
                  + breaches.get(0).text()
                  + ".")
          .jobs(members.stream().map(Breaches.Member::id).toList())
          .servers(members.stream().map(member -> member.server().id()).toList())
          .send();
    }
  }

  private void set(long time, boolean changed) {
    since = time;
    stale = changed;
    context.changes().mark(Kind.YIELD, 0);
  }

  public @Nullable StateRecord save() {
    return since == FleetClock.NONE ? null : new YieldState(since, stale);
  }

  void restore(SavedRecords saved) {
    saved.one(YieldState.class).ifPresent(state -> set(state.since(), state.stale()));
  }
}
