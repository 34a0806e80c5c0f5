package dev.minmove.format.draft;

import dev.minmove.format.InputException;
import dev.minmove.format.Text;
import dev.minmove.format.value.Amount;
import dev.minmove.format.value.AmountWarnings;
import dev.minmove.format.value.DecimalMark;
import dev.minmove.format.value.InputLimits;
import dev.minmove.format.value.Scalars;
import dev.minmove.solver.Resources;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Builds one {@link Resources} after another. Those with the same names share one array of them,
 * which saves both the sorting and most of the memory.
 */
public final class ResourcesDraft {
  private static final int MAX_SHAPES = 256;

  /** Names in the order of writing, and where each goes in the sorted template. */
  private static final class NameOrder {
    final String[] names;
    final int[] slots;
    final long[] sorted;
    final Resources template;

    NameOrder(String[] names) {
      Map<String, Long> positions = new HashMap<>();
      for (String name : names) {
        if (positions.put(Scalars.id(name), (long) positions.size()) != null) {
          throw new InputException("resource " + Text.quote(name) + " is given twice; keep one");
        }
      }
      this.names = names;
      template = Resources.ofThousandths(positions);
      sorted = new long[names.length];
      slots = new int[names.length];
      for (int slot = 0; slot < slots.length; slot++) {
        slots[(int) template.thousandths(slot)] = slot;
      }
    }
  }

  private final Map<List<String>, NameOrder> shapes = new HashMap<>();
  private NameOrder shape = new NameOrder(new String[0]);
  private String[] names = new String[8];
  private long[] amounts = new long[8];
  private int size;

  private final AmountWarnings warnings;

  public ResourcesDraft() {
    this(AmountWarnings.silent());
  }

  public ResourcesDraft(AmountWarnings warnings) {
    this.warnings = warnings;
  }

  public AmountWarnings warnings() {
    return warnings;
  }

  /** Adds an amount that is written as text, unless it is a reading that may be missing. */
  public ResourcesDraft addText(String name, String text, Amount kind) {
    return warnings.skips(text, kind)
        ? this
        : add(name, kind.parse(text, DecimalMark.PROBABLY_POINT));
  }

  /** Begins anew, dropping whatever a failed read left behind. */
  public ResourcesDraft start() {
    size = 0;
    return this;
  }

  public ResourcesDraft add(String name, long thousandths) {
    InputLimits.require(size + 1L, InputLimits.MAX_ENTRIES, "resources");
    if (size == names.length) {
      names = Arrays.copyOf(names, 2 * size);
      amounts = Arrays.copyOf(amounts, 2 * size);
    }
    names[size] = name;
    amounts[size++] = thousandths;
    return this;
  }

  /** Returns the name that the previous resources had in the next position, as a good guess. */
  public @Nullable String expectedName() {
    return size < shape.names.length ? shape.names[size] : null;
  }

  public Resources build() {
    if (!Arrays.equals(names, 0, size, shape.names, 0, shape.names.length)) {
      if (shapes.size() == MAX_SHAPES) {
        shapes.clear();
      }
      String[] written = Arrays.copyOf(names, size);
      shape = shapes.computeIfAbsent(List.of(written), key -> new NameOrder(written));
    }
    for (int i = 0; i < size; i++) {
      shape.sorted[shape.slots[i]] = amounts[i];
    }
    return shape.template.withThousandths(shape.sorted);
  }
}
