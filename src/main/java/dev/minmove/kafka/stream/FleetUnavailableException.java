package dev.minmove.kafka.stream;

/** A fleet cannot be read just now, as it is moving or its state cannot be committed. */
public final class FleetUnavailableException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  FleetUnavailableException(String message) {
    super(message);
  }
}
