package dev.minmove.format;

import java.util.Locale;

/** Makes other people's text safe to show. */
public final class Text {
  private static final int MAX_QUOTED = 60;

  private Text() {}

  /** Escapes whatever could move a terminal's cursor, start a line or reorder the text. */
  public static String printable(String text) {
    if (text.codePoints().noneMatch(Text::hidden)) {
      return text;
    }
    StringBuilder shown = new StringBuilder();
    text.codePoints().forEach(c -> shown.append(hidden(c) ? escape(c) : Character.toString(c)));
    return shown.toString();
  }

  /** Returns a value in quotes for a message, cut short if it is long. */
  public static String quote(String text) {
    String head = text.length() > MAX_QUOTED ? text.substring(0, MAX_QUOTED) + "..." : text;
    return "'" + printable(head) + "'";
  }

  /** Returns a count with its noun: "1 move", "2 moves". */
  public static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }

  private static boolean hidden(int codePoint) {
    int type = Character.getType(codePoint);
    return type == Character.CONTROL
        || type == Character.FORMAT
        || type == Character.SURROGATE
        || type == Character.LINE_SEPARATOR
        || type == Character.PARAGRAPH_SEPARATOR;
  }

  private static String escape(int codePoint) {
    return switch (codePoint) {
      case '\n' -> "\\n";
      case '\r' -> "\\r";
      case '\t' -> "\\t";
      default -> String.format(Locale.ROOT, "\\u%04x", codePoint);
    };
  }
}
