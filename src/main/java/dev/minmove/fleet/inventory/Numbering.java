package dev.minmove.fleet.inventory;

import static java.util.Objects.requireNonNull;

import dev.minmove.fleet.state.Slots;
import java.util.HashMap;
import java.util.Map;

/** Numbers values for as long as something uses them. No decision may depend on the numbers. */
final class Numbering<T> {
  private static final class NumberInUse {
    final int number;
    int users;

    NumberInUse(int number) {
      this.number = number;
    }
  }

  private final Map<T, NumberInUse> byValue = new HashMap<>();
  private final Slots<T> values = new Slots<>();

  /** Counts one more user of a value, and returns its number. */
  int acquire(T value) {
    NumberInUse use = byValue.get(value);
    if (use == null) {
      use = new NumberInUse(values.free());
      values.put(use.number, value);
      byValue.put(value, use);
    }
    use.users++;
    return use.number;
  }

  void release(int number) {
    T value = values.get(number);
    if (--requireNonNull(byValue.get(value)).users == 0) {
      byValue.remove(value);
      values.remove(number);
    }
  }

  /** Returns a value's number, or -1 if it is not in use. */
  int of(T value) {
    NumberInUse use = byValue.get(value);
    return use == null ? -1 : use.number;
  }

  Slots<T> values() {
    return values;
  }
}
