package dev.minmove.kafka.broker;

import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import kafka.server.BrokerServer;
import kafka.server.ControllerServer;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import kafka.server.Server;
import kafka.server.SharedServer;
import kafka.server.StandardFaultHandlerFactory;
import org.apache.kafka.common.errors.BrokerIdNotRegisteredException;
import org.apache.kafka.common.errors.NotControllerException;
import org.apache.kafka.common.message.RequestHeaderData;
import org.apache.kafka.common.security.auth.KafkaPrincipal;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.controller.ControllerRequestContext;
import org.apache.kafka.image.MetadataImage;
import org.apache.kafka.metadata.properties.MetaPropertiesEnsemble;
import org.apache.kafka.raft.QuorumConfig;
import org.apache.kafka.server.ServerSocketFactory;
import org.slf4j.LoggerFactory;

/**
 * Kafka's controller and broker in one process, started in an order that is safe after a crash.
 *
 * <p>{@link KafkaRaftServer} starts the broker while the registration of its last life still leads
 * every partition. The broker begins to finish the commits that the crash interrupted, the old
 * registration expires, and the coordinator takes the leaderless partitions for deleted and leaves
 * out their markers (KAFKA-20734). Here the old registration is gone before the broker starts, so
 * the coordinator gets its log at the same moment as every other partition gets its leader.
 */
final class CombinedServer {
  private static final Duration PATIENCE = Duration.ofMinutes(2);
  private static final Duration PAUSE = Duration.ofMillis(10);

  private final BrokerNode node;
  private final ControllerServer controller;
  private final BrokerServer broker;

  CombinedServer(BrokerNode node, KafkaConfig config) {
    this.node = node;
    var stored =
        KafkaRaftServer.initializeLogDirs(
            config, LoggerFactory.getLogger(KafkaRaftServer.class), "");
    MetaPropertiesEnsemble identity = stored._1();
    SharedServer shared =
        new SharedServer(
            config,
            identity,
            Time.SYSTEM,
            Server.initializeMetrics(config, Time.SYSTEM, identity.clusterId().orElseThrow()),
            CompletableFuture.completedFuture(
                QuorumConfig.parseVoterConnections(config.quorumConfig().voters())),
            List.of(),
            new StandardFaultHandlerFactory(),
            ServerSocketFactory.INSTANCE);
    this.controller = new ControllerServer(shared, KafkaRaftServer.configSchema(), stored._2());
    this.broker = new BrokerServer(shared);
  }

  void start() throws ExecutionException, InterruptedException, TimeoutException {
    controller.startup();
    if (node.isAlone()) {
      long deadline = System.nanoTime() + PATIENCE.toNanos();
      while (!unregistered() || !isKnownToBeGone()) {
        if (System.nanoTime() - deadline > 0) {
          throw new TimeoutException("its controller did not take up its work");
        }
        Thread.sleep(PAUSE.toMillis());
      }
    }
    broker.startup();
  }

  void stop() {
    broker.shutdown();
    controller.shutdown();
  }

  private boolean unregistered() throws ExecutionException, InterruptedException {
    ControllerRequestContext request =
        new ControllerRequestContext(
            new RequestHeaderData(), KafkaPrincipal.ANONYMOUS, OptionalLong.empty());
    try {
      controller.controller().unregisterBroker(request, node.id()).get();
      return true;
    } catch (ExecutionException e) {
      if (e.getCause() instanceof BrokerIdNotRegisteredException) {
        return true;
      } else if (e.getCause() instanceof NotControllerException) {
        return false;
      }
      throw e;
    }
  }

  /** The broker starts from the same image of the metadata as this cache holds. */
  private boolean isKnownToBeGone() {
    MetadataImage image = controller.metadataCache().currentImage();
    return !image.isEmpty() && image.cluster().broker(node.id()) == null;
  }
}
