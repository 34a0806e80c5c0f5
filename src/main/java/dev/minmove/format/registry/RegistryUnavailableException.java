package dev.minmove.format.registry;

/**
 * The registry gave no usable answer. This says nothing about the record in hand, so the caller
 * waits and tries again, and rejects nothing. The message holds no secret.
 */
public final class RegistryUnavailableException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  RegistryUnavailableException(String message) {
    super(message);
  }
}
