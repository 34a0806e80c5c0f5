package dev.minmove.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.kafka.broker.BrokerNode;
import dev.minmove.kafka.broker.EmbeddedBroker;
import dev.minmove.kafka.broker.Ports;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.client.Topics;
import dev.minmove.testing.DaemonProcess;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The daemon loses its way to a broker that producers still reach, under load. */
@Tag("long")
class CutConnectionIT {
  /** Longer than the daemon's session and its transactions may last. */
  private static final Duration LONG_CUT = Duration.ofSeconds(35);

  @TempDir Path directory;

  @Test
  void saysWhatItWaitsForAndThenGoesOnWithNothingLostOrDoubled() throws Exception {
    BrokerNode node = BrokerNode.single(directory.resolve("broker"), 0);
    int port = Ports.free();
    KafkaSettings direct = KafkaSettings.of(node.address(), Topics.DEFAULT_PREFIX);
    try (Wire wire = new Wire(port);
        EmbeddedBroker broker = EmbeddedBroker.start(node, listeners(node, port, wire));
        DaemonProcess daemon =
            DaemonProcess.on(direct.withBootstrapServers(wire.address()), directory)
                .start()
                .awaitReady();
        FaultTraffic traffic = new FaultTraffic(direct, 20)) {
      Random random = new Random(1);
      for (int cut = 0; cut < 5; cut++) {
        traffic.awaitServed(daemon.process());
        wire.sever();
        Thread.sleep(random.nextInt(500));
        wire.mend();
      }
      for (Runnable cut : List.<Runnable>of(wire::sever, wire::silence)) {
        traffic.awaitServed(daemon.process());
        cut.run();
        daemon.process().awaitThat("not ready", () -> daemon.status("/health/readiness") == 503);
        Thread.sleep(LONG_CUT.toMillis());
        assertThat(daemon.get("/health/readiness").body())
            .contains("cannot reach Kafka at " + wire.address());
        assertThat(daemon.status("/health/liveness")).isEqualTo(200);
        wire.mend();
        daemon.awaitReady();
      }
      traffic.awaitServed(daemon.process());

      traffic.assertAllDealtWithOnce(daemon);
      assertThat(daemon.process().output())
          .contains("Waiting: cannot reach Kafka", "Nothing holds the daemon up");
    }
  }

  private static Map<String, String> listeners(BrokerNode node, int port, Wire wire) {
    return Map.of(
        "listeners", node.listeners() + ",WIRE://" + Ports.LOOPBACK + ":" + port,
        "advertised.listeners", "PLAINTEXT://" + node.address() + ",WIRE://" + wire.address(),
        "listener.security.protocol.map",
            "PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT,WIRE:PLAINTEXT");
  }
}
