package dev.minmove.fleet.state;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/**
 * Numbers things densely. A new one takes the lowest free slot, so the numbering depends only on
 * what is stored, and a restored fleet goes on exactly as one that never stopped.
 */
public final class Slots<T> implements Iterable<T> {
  private final List<@Nullable T> items = new ArrayList<>();
  private final BitSet taken = new BitSet();
  private int noneFreeBelow;
  private int size;

  /** Returns the slot for the next thing. */
  public int free() {
    noneFreeBelow = taken.nextClearBit(noneFreeBelow);
    return noneFreeBelow;
  }

  /** Fills a free slot. */
  public void put(int slot, T item) {
    while (items.size() <= slot) {
      items.add(null);
    }
    items.set(slot, item);
    taken.set(slot);
    size++;
  }

  /** Frees a filled slot. */
  public void remove(int slot) {
    items.set(slot, null);
    taken.clear(slot);
    noneFreeBelow = Math.min(noneFreeBelow, slot);
    size--;
  }

  public @Nullable T find(int slot) {
    return slot >= 0 && slot < items.size() ? items.get(slot) : null;
  }

  /** Returns what is in a filled slot. */
  public T get(int slot) {
    return requireNonNull(find(slot), "the slot is empty");
  }

  /** Returns a number above every slot that was ever filled. */
  public int limit() {
    return items.size();
  }

  public int size() {
    return size;
  }

  @Override
  public Iterator<T> iterator() {
    // Every search walks all jobs several times, and a stream's iterator would double its cost.
    return new Iterator<>() {
      private int slot = taken.nextSetBit(0);

      @Override
      public boolean hasNext() {
        return slot >= 0;
      }

      @Override
      public T next() {
        if (slot < 0) {
          throw new NoSuchElementException();
        }
        T item = get(slot);
        slot = taken.nextSetBit(slot + 1);
        return item;
      }
    };
  }
}
