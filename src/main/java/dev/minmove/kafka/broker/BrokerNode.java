package dev.minmove.kafka.broker;

import static dev.minmove.kafka.broker.Ports.LOOPBACK;
import static java.util.stream.Collectors.joining;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.common.Uuid;

/**
 * One member of a cluster on 127.0.0.1, both broker and controller.
 *
 * @param id its index in {@code controllerPorts}
 * @param clusterId used only when the directory is new
 * @param port where clients connect
 */
public record BrokerNode(
    int id, String clusterId, Path directory, int port, List<Integer> controllerPorts) {
  private static final String CONTROLLER_LISTENER = "CONTROLLER";

  /** A cluster of one. Port 0 picks a free port. */
  public static BrokerNode single(Path directory, int port) {
    return new BrokerNode(
        0,
        Uuid.randomUuid().toString(),
        directory,
        port == 0 ? Ports.free() : port,
        List.of(Ports.free()));
  }

  /** A cluster on free ports. Start its members side by side: each waits for a majority. */
  public static List<BrokerNode> cluster(Path directory, int size) {
    String clusterId = Uuid.randomUuid().toString();
    List<Integer> controllers = IntStream.range(0, size).mapToObj(id -> Ports.free()).toList();
    return IntStream.range(0, size)
        .mapToObj(
            id ->
                new BrokerNode(
                    id, clusterId, directory.resolve("node-" + id), Ports.free(), controllers))
        .toList();
  }

  public String address() {
    return LOOPBACK + ":" + port;
  }

  /** The value of {@code listeners}, for those who add one. */
  public String listeners() {
    return "PLAINTEXT://%s,%s://%s:%s"
        .formatted(address(), CONTROLLER_LISTENER, LOOPBACK, controllerPorts.get(id));
  }

  boolean isAlone() {
    return controllerPorts.size() == 1;
  }

  String controllerListener() {
    return CONTROLLER_LISTENER;
  }

  Path logDirectory() {
    return directory.toAbsolutePath().resolve("log");
  }

  Map<String, String> properties() {
    Map<String, String> properties = new HashMap<>();
    properties.put("process.roles", "broker,controller");
    properties.put("node.id", String.valueOf(id));
    properties.put("listeners", listeners());
    properties.put("controller.listener.names", CONTROLLER_LISTENER);
    properties.put("controller.quorum.voters", voters());
    properties.put("log.dirs", logDirectory().toString());
    properties.put("auto.create.topics.enable", "false");
    properties.put("offsets.retention.minutes", String.valueOf(Integer.MAX_VALUE));

    String replicas = String.valueOf(Math.min(3, controllerPorts.size()));
    String inSync = controllerPorts.size() < 3 ? "1" : "2";
    properties.put("default.replication.factor", replicas);
    properties.put("min.insync.replicas", inSync);
    properties.put("offsets.topic.replication.factor", replicas);
    properties.put("transaction.state.log.replication.factor", replicas);
    properties.put("transaction.state.log.min.isr", inSync);

    // Kafka's defaults suit a large cluster; these start quickly and share a heap with the daemon.
    properties.put("offsets.topic.num.partitions", "1");
    properties.put("transaction.state.log.num.partitions", "1");
    properties.put("group.initial.rebalance.delay.ms", "0");
    properties.put("group.coordinator.threads", "1");
    properties.put("log.cleaner.dedupe.buffer.size", String.valueOf(16 << 20));
    properties.put("num.network.threads", "2");
    properties.put("num.io.threads", "4");
    properties.put("background.threads", "2");
    properties.put("metadata.max.idle.interval.ms", "0");

    // After kill -9 a broker rereads its open segments, and readers wait for the transactions that
    // were left open.
    properties.put("log.segment.bytes", String.valueOf(128 << 20));
    properties.put("transaction.state.log.segment.bytes", String.valueOf(16 << 20));
    properties.put("transaction.abort.timed.out.transaction.cleanup.interval.ms", "1000");
    properties.put("broker.heartbeat.interval.ms", "1000");
    if (isAlone()) {
      // A commit that meets a partition without a leader can lose its marker (see CombinedServer).
      // With nobody to hand over to, this broker leads to the last, also when its machine sleeps.
      properties.put("broker.session.timeout.ms", String.valueOf(Integer.MAX_VALUE));
      properties.put("controlled.shutdown.enable", "false");
    } else {
      properties.put("broker.session.timeout.ms", "4000");
    }
    return properties;
  }

  private String voters() {
    return IntStream.range(0, controllerPorts.size())
        .mapToObj(voter -> voter + "@" + LOOPBACK + ":" + controllerPorts.get(voter))
        .collect(joining(","));
  }
}
