package dev.minmove.fleet.event.field;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The fields that something has, with their values, in the order in which they were put. Most
 * events have about five, for which a scan is faster than a hash table.
 */
public final class FieldValues {
  private Field<?>[] fields = new Field<?>[8];
  private Object[] values = new Object[8];
  private int size;
  private long bits;

  /** Sets a field to a value of its type. Null changes nothing. */
  public FieldValues put(Field<?> field, @Nullable Object value) {
    if (value != null) {
      int index = indexOf(field);
      if (index == fields.length) {
        fields = Arrays.copyOf(fields, 2 * size);
        values = Arrays.copyOf(values, 2 * size);
      }
      fields[index] = field;
      bits |= field.bit;
      values[index] = value;
      size = Math.max(size, index + 1);
    }
    return this;
  }

  /** Returns a field's value, or null if it is absent. */
  @SuppressWarnings("unchecked") // Readers make each value from the type of its field.
  public <T> @Nullable T get(Field<T> field) {
    int index = indexOf(field);
    return index < size ? (T) values[index] : null;
  }

  private int indexOf(Field<?> field) {
    int index = (bits & field.bit) == 0 ? size : 0;
    while (index < size && fields[index] != field) {
      index++;
    }
    return index;
  }

  public int size() {
    return size;
  }

  public Field<?> field(int index) {
    return fields[index];
  }

  public Object value(int index) {
    return values[index];
  }
}
