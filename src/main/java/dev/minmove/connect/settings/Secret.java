package dev.minmove.connect.settings;

import dev.minmove.connect.PlatformException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Supplier;

/** A token or key. One in a file is read at each use, so that it can be replaced while in use. */
public final class Secret {
  private final String origin;
  private final Supplier<String> reader;
  private final Redactor redactor;

  private Secret(String origin, Supplier<String> reader, Redactor redactor) {
    this.origin = origin;
    this.reader = reader;
    this.redactor = redactor;
  }

  static Secret inFile(Path file, Redactor redactor) {
    return new Secret("the file " + file, () -> read(file), redactor);
  }

  static Secret inVariable(String variable, String value, Redactor redactor) {
    return new Secret("the variable " + variable, () -> value, redactor);
  }

  /**
   * Returns the secret, which is one line and fit for a header.
   *
   * @throws PlatformException if it can no longer be read
   */
  public String value() {
    String value = reader.get().replace("\uFEFF", "").strip();
    if (value.isEmpty()) {
      throw new PlatformException(origin + " is empty");
    }
    if (value.chars().anyMatch(Character::isISOControl)) {
      throw new PlatformException(origin + " must hold only the secret, on one line");
    }
    redactor.hide(value);
    return value;
  }

  /** Says where the secret comes from, never what it is. */
  @Override
  public String toString() {
    return origin;
  }

  private static String read(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new PlatformException(
          "cannot read the file " + file + " (" + e.getClass().getSimpleName() + ")");
    }
  }
}
