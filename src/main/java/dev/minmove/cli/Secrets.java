package dev.minmove.cli;

import dev.minmove.format.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Secrets come from a variable or a file, and never from a flag, which any user can list. */
final class Secrets {
  private Secrets() {}

  /** Returns the value of a variable, or the text of the file that VARIABLE_FILE names, or null. */
  static @Nullable String read(String variable) {
    return read(variable, System.getenv());
  }

  /** An empty secret is refused: taken as absent, it would leave the door open. */
  static @Nullable String read(String variable, Map<String, String> environment) {
    String value = environment.get(variable);
    String file = environment.get(variable + "_FILE");
    if (value != null && file != null) {
      throw new InputException("set %1$s or %1$s_FILE, but not both".formatted(variable));
    }
    try {
      value = file == null ? value : Files.readString(Path.of(file));
    } catch (IOException | InvalidPathException e) {
      throw new InputException(
          "cannot read the file that %s_FILE names (%s)"
              .formatted(variable, e.getClass().getSimpleName()));
    }
    if (value != null && value.isBlank()) {
      throw new InputException(variable + " is empty; give it a value, or leave it unset");
    }
    return value == null ? null : value.strip();
  }
}
