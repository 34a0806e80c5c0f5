package dev.minmove.kafka.daemon;

import dev.minmove.kafka.daemon.watch.Holdup;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Whether this instance is ready, and what it waits for. Any thread may ask, and none is kept. */
public final class DaemonReadiness {
  private record Running(Supervisor supervisor, ClusterWatch cluster) {}

  private volatile Holdup startUp = Holdup.routine("the daemon is starting");
  private volatile @Nullable Running running;

  DaemonReadiness() {}

  /** Whether it has restored its fleets and Kafka answers. It may still be held up. */
  public boolean isReady() {
    Running parts = running;
    return parts != null && parts.supervisor().isRunning() && parts.cluster().reachable();
  }

  /** Sentences for an operator, which hold no secret. Empty if it is ready and makes progress. */
  public List<String> waitingFor() {
    return holdups().stream().map(Holdup::sentence).toList();
  }

  /**
   * How long the oldest event has waited to be journaled, or its entry to be read, in any instance.
   */
  public Duration oldestWaitingEvent() {
    Running parts = running;
    return parts == null ? Duration.ZERO : parts.cluster().oldestWaitingEvent();
  }

  List<Holdup> holdups() {
    Running parts = running;
    if (parts == null) {
      return List.of(startUp);
    }
    List<Holdup> holdups = new ArrayList<>(parts.cluster().holdups());
    parts.supervisor().holdup().ifPresent(holdups::add);
    return holdups;
  }

  void starting(Holdup step) {
    startUp = step;
  }

  void started(Supervisor supervisor, ClusterWatch cluster) {
    running = new Running(supervisor, cluster);
  }
}
