package dev.minmove.audit.history;

import static dev.minmove.format.Text.count;

/** How many items of each kind an export holds. */
public record ItemCounts(long entries, long plans, long notices, long checkpoints) {
  static final ItemCounts NONE = new ItemCounts(0, 0, 0, 0);

  ItemCounts plus(Item item) {
    return new ItemCounts(
        entries + (item instanceof Item.Journaled ? 1 : 0),
        plans + (item instanceof Item.Planned ? 1 : 0),
        notices + (item instanceof Item.Noticed ? 1 : 0),
        checkpoints + (item instanceof Item.Checkpointed ? 1 : 0));
  }

  ItemCounts plusEntry() {
    return new ItemCounts(entries + 1, plans, notices, checkpoints);
  }

  @Override
  public String toString() {
    return "%s, %s and %s%s"
        .formatted(
            count(entries, "event"),
            count(plans, "plan"),
            count(notices, "notice"),
            checkpoints == 0 ? "" : ", with " + count(checkpoints, "checkpoint"));
  }
}
