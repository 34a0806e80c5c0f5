package dev.minmove.connect.health;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * How one feed or executor is doing. No field holds a secret.
 *
 * @param type as in the connection file, such as {@code prometheus}
 * @param name unique within its fleet and role, such as {@code prometheus-2}
 * @param instance the host and process that runs it, or last did
 * @param reportedAt when that instance last said so
 * @param lastError kept after it has recovered
 * @param failures since that instance took it over
 */
public record ConnectionStatus(
    String fleet,
    Role role,
    String type,
    String name,
    ConnectionState state,
    String instance,
    Instant reportedAt,
    @Nullable Instant lastSuccess,
    @Nullable String lastError,
    @Nullable Instant lastErrorAt,
    long failures) {
  /** Which way it carries things. */
  public enum Role {
    FEED,
    EXECUTOR
  }

  /** In one word. */
  public enum ConnectionState {
    /** It has been taken up, and has neither succeeded nor failed yet. */
    STARTING,
    OK,
    /** Its last observation or move failed, or it refuses the newest plan. */
    FAILING,
    /** Its instance stopped, or has not been heard for a minute, and no other has taken over. */
    STOPPED
  }

  ConnectionStatus withState(ConnectionState other) {
    return new ConnectionStatus(
        fleet,
        role,
        type,
        name,
        other,
        instance,
        reportedAt,
        lastSuccess,
        lastError,
        lastErrorAt,
        failures);
  }
}
