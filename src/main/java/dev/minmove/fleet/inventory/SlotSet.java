package dev.minmove.fleet.inventory;

import dev.minmove.fleet.state.Slots;
import java.util.BitSet;
import java.util.List;

/** A set of slots that knows its size. */
final class SlotSet {
  private final BitSet bits = new BitSet();
  private int size;

  /** Returns whether this added the slot. */
  boolean set(int slot, boolean member) {
    if (bits.get(slot) == member) {
      return false;
    }
    bits.set(slot, member);
    size += member ? 1 : -1;
    return member;
  }

  boolean contains(int slot) {
    return bits.get(slot);
  }

  int size() {
    return size;
  }

  <T> List<T> in(Slots<T> slots) {
    return bits.stream().mapToObj(slots::get).toList();
  }
}
