package dev.minmove.format.platform.vmware;

import dev.minmove.format.InputException;
import dev.minmove.format.value.Amount;
import dev.minmove.format.value.DecimalMark;
import dev.minmove.format.value.Vocabulary;
import java.text.Normalizer;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** A host or a machine: the cells of those columns that its table has. */
record RvRow(Map<RvColumn, String> cells) {
  /** A spreadsheet saves its flags in the language of its user. */
  private static final Set<String> YES =
      Set.of("true", "1", "yes", "wahr", "vrai", "verdadero", "verdadeiro", "vero", "waar");

  /** Sizes are whole numbers, so either mark before three digits separates thousands. */
  private static final Pattern GROUPED = Pattern.compile("[1-9]\\d{0,2}([.,])\\d{3}(\\1\\d{3})*");

  static RvRow of(Map<RvColumn, Integer> places, List<String> all) {
    Map<RvColumn, String> cells = new EnumMap<>(RvColumn.class);
    places.forEach((column, i) -> cells.put(column, i < all.size() ? all.get(i) : ""));
    return new RvRow(cells);
  }

  /** Undoes full-width letters, odd spaces and the like, in text that is compared. */
  static String plain(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFKC);
  }

  String text(RvColumn column) {
    return cells.getOrDefault(column, "");
  }

  /** Returns a cell without case, spaces and hyphens. */
  String word(RvColumn column) {
    return Vocabulary.fold(text(column));
  }

  boolean isSet(RvColumn column) {
    return YES.contains(word(column));
  }

  /** Returns the thousandths of a count, or 0 if it is none. */
  long count(RvColumn column) {
    return amount(column, "");
  }

  /** Returns the thousandths of bytes in a cell of MiB, or 0 if it is no number. */
  long bytes(RvColumn column) {
    return amount(column, "Mi");
  }

  private long amount(RvColumn column, String unit) {
    String text = plain(text(column));
    String digits = GROUPED.matcher(text).matches() ? text.replaceAll("\\D", "") : text;
    try {
      return Amount.LOAD.parse(digits + unit, DecimalMark.POINT);
    } catch (InputException noNumber) {
      return 0;
    }
  }
}
