package dev.minmove.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.minmove.fleet.Fleet;
import dev.minmove.kafka.daemon.Daemon;
import dev.minmove.kafka.daemon.DaemonSettings;
import dev.minmove.kafka.stream.LocalFleets;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;

/** Daemons in the test's own JVM. */
public final class Daemons {
  private Daemons() {}

  /** Starts a daemon, and returns once it is ready. */
  public static Daemon ready(DaemonSettings settings) {
    Daemon daemon = Daemon.start(settings);
    assertThat(daemon.awaitReady()).isTrue();
    return daemon;
  }

  public static void until(Callable<Boolean> condition) {
    await().atMost(ChildProcess.PATIENCE).until(condition);
  }

  /** The jobs of a fleet that the daemon holds, each with its server. */
  public static Map<String, String> placement(Daemon daemon, String fleet) {
    Map<String, String> servers = new TreeMap<>();
    daemon
        .bean(LocalFleets.class)
        .read(fleet, Fleet::snapshot)
        .ifPresent(held -> held.jobs().forEach(job -> servers.put(job.id(), job.server())));
    return servers;
  }
}
