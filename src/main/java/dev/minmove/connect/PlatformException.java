package dev.minmove.connect;

/**
 * A platform could not be asked, or did not do as it was asked. The message is shown to operators:
 * it names the cause and the likely fix.
 */
public final class PlatformException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public PlatformException(String message) {
    super(message);
  }

  public PlatformException(String message, Throwable cause) {
    super(message, cause);
  }
}
