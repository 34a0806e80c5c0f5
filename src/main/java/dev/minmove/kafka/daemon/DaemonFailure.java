package dev.minmove.kafka.daemon;

/** The daemon cannot go on, through no fault in its settings. The message holds no secret. */
public final class DaemonFailure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  DaemonFailure(String message) {
    super(message);
  }
}
