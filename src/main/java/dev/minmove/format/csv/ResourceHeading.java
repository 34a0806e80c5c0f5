package dev.minmove.format.csv;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.minmove.format.value.ResourceHeadings;
import dev.minmove.format.value.Units;
import dev.minmove.format.value.Vocabulary;
import dev.minmove.solver.Resources;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a heading such as {@code Memory used (GB)} says.
 *
 * @param column -1 for the name of a resource that is known from elsewhere
 * @param whole the heading in lower case: "memory used (gb)"
 * @param name without a unit in brackets: "memory used"
 * @param stem without any unit or sense: "memory"
 * @param unit that in brackets, or null
 * @param trailingUnit that at the end of a name such as {@code mem_gb}, or null
 */
record ResourceHeading(
    int column,
    String whole,
    String name,
    String stem,
    Sense sense,
    @Nullable String unit,
    @Nullable String trailingUnit) {
  /** Which amount of its resource a column holds. */
  enum Sense {
    SIZE("max|maximum|total|size|allocated|configured"),
    PLAIN(""),
    USE("used|usage|use"),
    FREE("free|available");

    private final Pattern pattern;

    Sense(String words) {
      // Only max is written without a gap often enough, and "users" is no use of "rs".
      String glued = words.startsWith("max") ? "|max(?!imum)" : "";
      pattern =
          Pattern.compile(
              "(?:(?:" + words + ")[ _.-]" + glued + ")(.+)|(.+?)[ _.-](?:in )?(?:" + words + ")");
    }
  }

  private static final Pattern PREFIX = Pattern.compile("(?i)^(load|capacity) ?[.:] ?(?=.)");
  private static final Pattern BRACKETS = Pattern.compile("(.+?) ?[(\\[] ?(?:in )?([\\w ]+)[)\\]]");
  private static final Pattern TRAILING =
      Pattern.compile("(.{3,}?)(?: in |[ _-])?([kmgt]i?b|bytes)");
  private static final Pattern WORD_START = Pattern.compile("(?<=\\p{Ll}{2})(?=\\p{Lu}\\p{Ll}{2})");
  private static final Map<String, BigDecimal> COUNTS =
      Map.of(
          "cores",
          BigDecimal.ONE,
          "vcpus",
          BigDecimal.ONE,
          "count",
          BigDecimal.ONE,
          "b",
          BigDecimal.ONE,
          "m",
          new BigDecimal("0.001"),
          "millicores",
          new BigDecimal("0.001"));

  static ResourceHeading of(int column, String heading) {
    String text = PREFIX.matcher(heading).replaceFirst("");
    text = text.equalsIgnoreCase("capacity") ? Resources.DEFAULT_NAME : text;
    Matcher brackets = BRACKETS.matcher(Normalizer.normalize(text, Normalizer.Form.NFKC));
    String inBrackets = brackets.matches() ? brackets.group(2).replace(" ", "") : "";
    String unit = factor(inBrackets) != null ? inBrackets : null;
    String name = unit == null ? text : brackets.group(1);
    String stem = lower(WORD_START.matcher(name).replaceAll(" "));
    Matcher trailing = TRAILING.matcher(stem);
    String trailingUnit = unit == null && trailing.matches() ? trailing.group(2) : null;
    stem = trailingUnit == null ? stem : trailing.group(1);
    for (Sense sense : List.of(Sense.SIZE, Sense.USE, Sense.FREE)) {
      Matcher parts = sense.pattern.matcher(stem);
      if (parts.matches()) {
        return new ResourceHeading(
            column,
            lower(text),
            lower(name),
            requireNonNullElse(parts.group(1), parts.group(2)),
            sense,
            unit,
            trailingUnit);
      }
    }
    return new ResourceHeading(
        column, lower(text), lower(name), stem, Sense.PLAIN, unit, trailingUnit);
  }

  private static String lower(String text) {
    return text.toLowerCase(Locale.ROOT);
  }

  /** Returns what a unit in a heading multiplies by, or null if it is none that is known. */
  private static @Nullable BigDecimal factor(String unit) {
    BigDecimal size =
        Units.ofSize(unit.length() == 2 && lower(unit).endsWith("b") ? lower(unit) : unit);
    return size != null || unit.equals("M") ? size : COUNTS.get(lower(unit));
  }

  /** Returns the unit that counts: one at the end of the name only if {@code anywhere}. */
  @Nullable String unit(boolean anywhere) {
    return unit == null && anywhere ? trailingUnit : unit;
  }

  BigDecimal factor(boolean anywhere) {
    String counts = unit(anywhere);
    return counts == null ? BigDecimal.ONE : requireNonNull(factor(counts));
  }

  boolean isSpeltAs(ResourceHeading other) {
    return Vocabulary.fold(whole).equals(Vocabulary.fold(other.whole));
  }

  boolean sharesStem(ResourceHeading other) {
    return Vocabulary.fold(stem).equals(Vocabulary.fold(other.stem));
  }

  boolean isSynonymOf(ResourceHeading other) {
    return ResourceHeadings.canonical(stem).equals(ResourceHeadings.canonical(other.stem));
  }
}
