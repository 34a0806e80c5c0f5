package dev.minmove.faults;

import static java.util.stream.Collectors.joining;

import dev.minmove.kafka.broker.BrokerNode;
import dev.minmove.kafka.broker.EmbeddedBroker;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** Three brokers in the test's JVM, which can be stopped and started again. */
final class Brokers implements AutoCloseable {
  /** A broker hands nothing over as it stops, so to its peers and clients it has crashed. */
  private static final Map<String, String> ABRUPT =
      Map.of(
          "controlled.shutdown.enable", "false",
          "offsets.topic.num.partitions", "3",
          "transaction.state.log.num.partitions", "3");

  private final List<BrokerNode> nodes;
  private final Map<BrokerNode, EmbeddedBroker> running = new ConcurrentHashMap<>();

  Brokers(Path directory) {
    nodes = BrokerNode.cluster(directory, 3);
    startAll();
  }

  String bootstrapServers() {
    return nodes.stream().map(BrokerNode::address).collect(joining(","));
  }

  void startAll() {
    sideBySide(
        nodes.stream().filter(node -> !running.containsKey(node)).toList(),
        node -> running.put(node, EmbeddedBroker.start(node, ABRUPT)));
  }

  void stop(int id) {
    running.remove(nodes.get(id)).close();
  }

  void stopAll() {
    sideBySide(List.copyOf(running.keySet()), node -> stop(node.id()));
  }

  @Override
  public void close() {
    stopAll();
  }

  private static void sideBySide(List<BrokerNode> nodes, Consumer<BrokerNode> action) {
    nodes.stream()
        .map(
            node ->
                CompletableFuture.runAsync(
                    () -> action.accept(node), task -> new Thread(task).start()))
        .toList()
        .forEach(CompletableFuture::join);
  }
}
