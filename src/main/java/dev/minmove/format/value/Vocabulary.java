package dev.minmove.format.value;

import dev.minmove.format.InputException;
import dev.minmove.format.Text;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A closed set of words, matched whatever their letter case and spacing. */
public final class Vocabulary<T> {
  private final String kind;
  private final Map<String, T> exact = new LinkedHashMap<>();
  private final Map<String, T> folded = new HashMap<>();

  /** Creates a set whose members are called {@code kind} in messages. */
  public Vocabulary(String kind, List<T> values, Function<T, String> spelling) {
    this.kind = kind;
    for (T value : values) {
      exact.put(spelling.apply(value), value);
      folded.put(fold(spelling.apply(value)), value);
    }
  }

  /** Returns the constants of an enum, by their names. */
  public static <E extends Enum<E>> Vocabulary<E> of(String kind, E[] constants) {
    return new Vocabulary<>(kind, List.of(constants), Enum::name);
  }

  /** Returns the names of an object's fields. */
  public static Vocabulary<String> fields(String... names) {
    return new Vocabulary<>("field", List.of(names), name -> name);
  }

  /** Adds a spelling that is never suggested. For use while the set is made. */
  public void alsoAccept(String spelling, T value) {
    folded.put(fold(spelling), value);
  }

  /** Returns what the text spells, or null. */
  public @Nullable T find(String text) {
    T value = exact.get(text);
    return value != null ? value : folded.get(fold(text));
  }

  /** Returns what the text spells, or refuses it with the likely fix. */
  public T parse(String text) {
    T value = find(text);
    if (value == null) {
      throw new InputException(
          "unknown "
              + kind
              + " "
              + Text.quote(text)
              + "; "
              + suggest(text, exact.keySet())
                  .orElse("use one of " + String.join(", ", exact.keySet())));
    }
    return value;
  }

  /** Returns text in lower case, without spaces, underscores and hyphens. */
  public static String fold(String text) {
    StringBuilder folded = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c != '_' && c != '-' && !isSpace(c)) {
        folded.append(Character.toLowerCase(c));
      }
    }
    return folded.toString();
  }

  /** Strips spaces from both ends, the no-break and zero-width ones of pasted text included. */
  public static String trim(String text) {
    int start = 0;
    int end = text.length();
    while (start < end && isSpace(text.charAt(start))) {
      start++;
    }
    while (end > start && isSpace(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(start, end);
  }

  /** Returns "did you mean ...?" if a candidate is a likely slip of the pen away. */
  public static Optional<String> suggest(String text, Collection<String> candidates) {
    String wanted = fold(text);
    String best = null;
    int least = Math.min(3, 1 + wanted.length() / 4) + 1;
    for (String candidate : candidates) {
      String other = fold(candidate);
      boolean abbreviates =
          Math.min(other.length(), wanted.length()) >= 3
              && (wanted.startsWith(other) || other.startsWith(wanted));
      int distance =
          Math.abs(other.length() - wanted.length()) < least ? distance(wanted, other) : least;
      if (distance < least || (abbreviates && best == null)) {
        best = candidate;
        least = Math.min(least, distance);
      }
    }
    return Optional.ofNullable(best).map(word -> "did you mean " + Text.quote(word) + "?");
  }

  private static boolean isSpace(char c) {
    return c <= ' ' || (c >= 0xA0 && (Character.isSpaceChar(c) || c == 0x200B || c == 0xFEFF));
  }

  /** The edit distance, in which swapping two neighbours is one edit. */
  private static int distance(String a, String b) {
    int[] older = new int[b.length() + 1];
    int[] above = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 1; i <= a.length(); i++) {
      int[] row = new int[b.length() + 1];
      row[0] = i;
      for (int j = 1; j <= b.length(); j++) {
        int replace = above[j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        row[j] = Math.min(replace, 1 + Math.min(above[j], row[j - 1]));
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          row[j] = Math.min(row[j], older[j - 2] + 1);
        }
      }
      older = above;
      above = row;
    }
    return above[b.length()];
  }
}
