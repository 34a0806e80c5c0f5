package dev.minmove.connect.settings;

import dev.minmove.format.Text;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;

/** Takes every secret of a connection file out of text that is about to be shown. */
public final class Redactor {
  /** A token such as {@code user@realm!name=key} may be quoted by its key alone. */
  private static final int SHORTEST_KEY = 8;

  /** The longest first, so that one secret within another leaves nothing of that other. */
  private final Set<String> secrets =
      new ConcurrentSkipListSet<>(
          Comparator.comparingInt(String::length)
              .reversed()
              .thenComparing(Comparator.naturalOrder()));

  /** Keeps this value out of all text from now on. */
  public void hide(String secret) {
    secrets.add(secret);
    String key = secret.substring(secret.lastIndexOf('=') + 1);
    if (key.length() >= SHORTEST_KEY) {
      secrets.add(key);
    }
  }

  /** Returns the secrets that have been read so far. */
  public List<String> secrets() {
    return List.copyOf(secrets);
  }

  /** Returns the text on one line, with no secret in it. */
  public String clean(String text) {
    String cleaned = text;
    for (String secret : secrets) {
      cleaned = cleaned.replace(secret, "[hidden]");
    }
    return Text.printable(cleaned);
  }
}
