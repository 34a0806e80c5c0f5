package dev.minmove.format;

/** Input that cannot be used. The message names the place, the cause and the likely fix. */
public class InputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public InputException(String message) {
    super(message);
  }

  public InputException(String message, Throwable cause) {
    super(message, cause);
  }
}
