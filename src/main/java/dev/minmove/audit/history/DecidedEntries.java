package dev.minmove.audit.history;

import dev.minmove.fleet.output.Decision;
import dev.minmove.fleet.output.Notice;
import dev.minmove.fleet.output.Plan;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Joins each entry of a history with the plans and notices that follow it. */
public final class DecidedEntries {
  private final History history;
  private final Consumer<Item> strays;
  private @Nullable Item ahead;

  /**
   * Starts to read.
   *
   * @param strays takes each item that belongs to no step, at its place among the steps
   */
  public DecidedEntries(History history, Consumer<Item> strays) {
    this.history = history;
    this.strays = strays;
    this.ahead = history.next();
  }

  /** Returns the next step, or null at the end. */
  public @Nullable DecidedEntry next() {
    for (; ahead != null; ahead = history.next()) {
      if (ahead instanceof Item.Journaled entry) {
        return new DecidedEntry(entry.journalOffset(), entry.entry(), decisionOn(entry));
      }
      strays.accept(ahead);
    }
    return null;
  }

  private Decision decisionOn(Item.Journaled entry) {
    List<Plan> plans = new ArrayList<>();
    List<Notice> notices = new ArrayList<>();
    while (true) {
      ahead = history.next();
      if (ahead instanceof Item.Planned item && samePlace(item, entry)) {
        plans.add(item.plan());
      } else if (ahead instanceof Item.Noticed item && samePlace(item, entry)) {
        notices.add(item.notice());
      } else {
        return new Decision(plans, notices);
      }
    }
  }

  private static boolean samePlace(Item.Placed one, Item.Placed other) {
    return one.journalOffset() == other.journalOffset() && one.fleet().equals(other.fleet());
  }
}
