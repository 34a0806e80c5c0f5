package dev.minmove.format.file;

import dev.minmove.format.text.Source;
import java.util.Locale;
import java.util.regex.Pattern;

/** The language of a text file. */
enum Syntax {
  JSON,
  YAML,
  CSV;

  private static final Pattern YAML_START =
      Pattern.compile(
          "(?i)---(\\s.*)?|%YAML.*|[\"']?(servers|jobs|groups|x-[\\w-]+)[\"']? *:(\\s.*)?");
  private static final Pattern EVENT_KEY =
      Pattern.compile("\\[?\\s*\\{\\s*\"(fleet|type|time|source)\"");
  private static final Pattern SNAPSHOT_KEY =
      Pattern.compile("(?i)\\{\\s*\"(servers|jobs|groups|\\$schema|x-[^\"]*)\"");

  /** Goes by the name where it says CSV or YAML, and else by the first line that is no comment. */
  static Syntax of(Source source) {
    String name = source.name().toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
    if (name.endsWith(".yaml") || name.endsWith(".yml")) {
      return YAML;
    }
    String content = content(source);
    if (content.isEmpty()
        || (content.matches("(?s)([{\\[]|/\\*).*") && !name.matches("(?s).*\\.[ct]sv"))) {
      return JSON;
    }
    String first = content.lines().findFirst().orElseThrow();
    return YAML_START.matcher(first).matches() && !name.matches("(?s).*\\.[ct]sv") ? YAML : CSV;
  }

  /** Returns whether a text of JSON is plainly a log. */
  static boolean startsEvent(Source source) {
    return EVENT_KEY.matcher(content(source)).lookingAt();
  }

  /** Returns whether a text of JSON is a snapshot, and not a log. */
  static boolean startsSnapshot(Source source) {
    return SNAPSHOT_KEY.matcher(content(source)).lookingAt();
  }

  private static String content(Source source) {
    return withoutComments(
        source.head(
            head -> withoutComments(head).matches("(?s)([{\\[][^:]*:|[^:]*:[^\\n]*\\n).*")));
  }

  private static String withoutComments(String head) {
    return head.replaceAll("(?m)^[ \\t]*(#|//).*", "").stripLeading();
  }
}
