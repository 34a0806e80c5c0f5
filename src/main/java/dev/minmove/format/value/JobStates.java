package dev.minmove.format.value;

import java.util.Set;

/** The words with which platforms say whether a job runs. */
public final class JobStates {
  /** A paused or suspended guest may still hold its memory. */
  private static final Set<String> TAKING_ROOM =
      Set.of(
          "running",
          "started",
          "online",
          "up",
          "on",
          "active",
          "poweredon",
          "ready",
          "starting",
          "pending",
          "paused",
          "suspended",
          "migrating");

  private static final Set<String> STOPPED =
      Set.of(
          "stopped",
          "offline",
          "down",
          "off",
          "inactive",
          "poweredoff",
          "shutoff",
          "shutdown",
          "halted",
          "deallocated",
          "exited",
          "terminated",
          "succeeded",
          "completed",
          "template");

  private JobStates() {}

  public static boolean isStopped(String word) {
    return STOPPED.contains(Vocabulary.fold(word));
  }

  public static boolean isKnown(String word) {
    return isStopped(word) || TAKING_ROOM.contains(Vocabulary.fold(word));
  }
}
