package dev.minmove.fleet.state;

import static java.util.Objects.requireNonNull;

import dev.minmove.fleet.state.StateKey.Kind;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Knows which records differ from the store. It keeps one bit for each, so its size follows the
 * fleet even if the changes are never taken.
 */
public final class ChangedRecords {
  private final Map<Kind, BitSet> changed = new EnumMap<>(Kind.class);
  private final Map<Kind, BitSet> stored = new EnumMap<>(Kind.class);

  public ChangedRecords() {
    for (Kind kind : Kind.values()) {
      changed.put(kind, new BitSet());
      stored.put(kind, new BitSet());
    }
  }

  /** Notes that a record was made, changed or removed. */
  public void mark(Kind kind, int index) {
    bits(changed, kind).set(index);
  }

  /** Returns the marked records as they now are, and takes them to be stored. */
  public List<StateChange> take(Function<StateKey, @Nullable StateRecord> state) {
    List<StateChange> result = new ArrayList<>();
    changed.forEach(
        (kind, marked) -> {
          BitSet present = bits(stored, kind);
          for (int i = marked.nextSetBit(0); i >= 0; i = marked.nextSetBit(i + 1)) {
            StateKey key = new StateKey(kind, i);
            StateRecord value = state.apply(key);
            if (value != null || present.get(i)) {
              result.add(new StateChange(key, value));
            }
            present.set(i, value != null);
          }
          marked.clear();
        });
    return result;
  }

  /** Returns every record as it now is, whether stored or not. */
  public List<StateRecord> all(Function<StateKey, @Nullable StateRecord> state) {
    List<StateRecord> result = new ArrayList<>();
    for (Kind kind : Kind.values()) {
      BitSet any = (BitSet) bits(stored, kind).clone();
      any.or(bits(changed, kind));
      for (int i = any.nextSetBit(0); i >= 0; i = any.nextSetBit(i + 1)) {
        StateRecord value = state.apply(new StateKey(kind, i));
        if (value != null) {
          result.add(value);
        }
      }
    }
    return result;
  }

  /** Returns the keys of the records that are in the store. */
  public List<StateKey> storedKeys() {
    List<StateKey> keys = new ArrayList<>();
    stored.forEach(
        (kind, present) -> present.stream().forEach(i -> keys.add(new StateKey(kind, i))));
    return keys;
  }

  /** Takes the marked records to be in the store already, as they are after a restore. */
  public void assumeStored() {
    changed.forEach(
        (kind, marked) -> {
          bits(stored, kind).or(marked);
          marked.clear();
        });
  }

  private static BitSet bits(Map<Kind, BitSet> sets, Kind kind) {
    return requireNonNull(sets.get(kind));
  }
}
