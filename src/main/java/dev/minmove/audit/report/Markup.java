package dev.minmove.audit.report;

import dev.minmove.format.Text;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** HTML in which only the templates are markup: every value is escaped on its way in. */
final class Markup {
  private final StringBuilder html = new StringBuilder();

  /** Appends a constant, with each {@code {}} in it replaced by the next value. */
  Markup add(String template, @Nullable Object... values) {
    int from = 0;
    for (Object value : values) {
      int hole = template.indexOf("{}", from);
      html.append(template, from, hole).append(text(value));
      from = hole + 2;
    }
    html.append(template, from, template.length());
    return this;
  }

  @Override
  public String toString() {
    return html.toString();
  }

  private static String text(@Nullable Object value) {
    if (value instanceof Double coordinate) {
      return String.format(Locale.ROOT, "%.1f", coordinate);
    } else if (value instanceof Long count) {
      return String.format(Locale.ROOT, "%,d", count);
    }
    return Text.printable(value == null ? "–" : value.toString())
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;");
  }
}
