package dev.minmove.format;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Input that cannot be used. The message names the place, the cause and the likely fix. */
public class InputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private long line;
  private @Nullable String field;
  private boolean placed;

  public InputException(String message) {
    super(message);
  }

  public InputException(String message, Throwable cause) {
    super(message, cause);
  }

  /** Returns the fault for input that has used up the heap. */
  public static InputException tooLarge(OutOfMemoryError failure) {
    long megabytes = Runtime.getRuntime().maxMemory() >> 20;
    return new InputException(
        "too large for the heap of "
            + megabytes
            + " MiB; give Java more, as with JAVA_OPTS=-Xmx"
            + (1 + megabytes / 256)
            + "g",
        failure);
  }

  /**
   * Returns this fault with its place before the message, unless it has a place already. The
   * message is made safe for a terminal, as it may quote the input.
   *
   * @param line from 1, or 0 if the input has no lines
   */
  public InputException at(@Nullable String source, long line, @Nullable String field) {
    if (placed) {
      return this;
    }
    List<String> place = new ArrayList<>();
    if (source != null) {
      place.add(source);
    }
    if (line > 0) {
      place.add("line " + line);
    }
    if (field != null) {
      place.add("field " + field);
    }
    String prefix = place.isEmpty() ? "" : String.join(", ", place) + ": ";
    InputException fault = new InputException(Text.printable(prefix + getMessage()), this);
    fault.line = line;
    fault.field = field;
    fault.placed = true;
    return fault;
  }

  /** Returns the line of the fault, from 1, or 0 if it is not known. */
  public long line() {
    return line;
  }

  /** Returns the path of the field at fault, such as {@code jobs[3].load.cpu}. */
  public @Nullable String field() {
    return field;
  }
}
