package dev.minmove.format.value;

import dev.minmove.format.Text;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;

/** What one input is told about its amounts: each thing once, however often it occurs. */
public final class AmountWarnings {
  private static final Set<String> GAPS =
      Set.of("nan", "n/a", "#n/a", "na", "null", "none", "-", "–", "—");

  private final String source;
  private final Consumer<String> warnings;
  private boolean allowsGaps;
  private boolean unitExplained;
  private long gaps;
  private String firstGap = "";

  public AmountWarnings(String source, Consumer<String> warnings) {
    this.source = source;
    this.warnings = warnings;
  }

  /** Returns warnings that nobody hears. */
  public static AmountWarnings silent() {
    return new AmountWarnings("", warning -> {});
  }

  /** Lets readings be missing, as they are now and then in a log. */
  public AmountWarnings allowGaps() {
    allowsGaps = true;
    return this;
  }

  /** Returns whether text is a word for "no value", such as N/A. */
  public static boolean isGap(String text) {
    return text.length() <= 4
        && !text.isEmpty()
        && !Character.isDigit(text.charAt(0))
        && GAPS.contains(text.toLowerCase(Locale.ROOT));
  }

  /** Looks at an amount before it is parsed, and returns whether it is a reading to go without. */
  public boolean skips(String text, Amount kind) {
    if (allowsGaps && kind == Amount.READING && isGap(text)) {
      firstGap = gaps++ == 0 ? text : firstGap;
      return true;
    }
    explainUnit(text);
    return false;
  }

  /** Says how GB and the like are read, the first time that a text ends with one. */
  public void explainUnit(String text) {
    if (!unitExplained && Units.endsAmbiguously(text)) {
      unitExplained = true;
      warn(
          "KB, MB, GB and TB are read as powers of 1,024, as consoles mean them; for powers of 1,000 write k, M, G or T");
    }
  }

  /** Returns how many readings have been missing since the last {@link #finish}. */
  public long gaps() {
    return gaps;
  }

  /** Reports the missing readings, at the end of the input. */
  public void finish() {
    if (gaps > 0) {
      warn(
          "skipped "
              + Text.count(gaps, "missing reading")
              + ", such as "
              + Text.quote(firstGap)
              + "; the reading before still counts");
      gaps = 0;
    }
  }

  private void warn(String message) {
    warnings.accept(Text.printable(source + ": " + message));
  }
}
