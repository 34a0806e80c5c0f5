package dev.minmove.testing;

import com.github.dockerjava.api.model.ExposedPort;
import com.github.dockerjava.api.model.PortBinding;
import com.github.dockerjava.api.model.Ports.Binding;
import dev.minmove.kafka.broker.EmbeddedBroker;
import dev.minmove.kafka.broker.Ports;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.topic.TopicSetup;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.common.utils.AppInfoParser;
import org.apache.kafka.common.utils.Utils;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.kafka.KafkaContainer;

/**
 * The one broker that all tests in a JVM share, each under a topic prefix of its own. It runs in a
 * container where a Docker engine answers on this machine, and otherwise in this process.
 */
public final class TestBroker {
  private static final AtomicInteger PREFIXES = new AtomicInteger();
  private static String bootstrapServers;

  private TestBroker() {}

  /** Settings with a prefix that no other test has, and no topics yet. */
  public static KafkaSettings newSettings() {
    return KafkaSettings.of(bootstrapServers(), "test" + PREFIXES.incrementAndGet() + "x");
  }

  /** Like {@link #newSettings}, with the five topics created. */
  public static KafkaSettings newTopics(int partitions) {
    KafkaSettings settings = newSettings();
    TopicSetup.ensure(settings, partitions);
    return settings;
  }

  /** Starts the broker on first use. It stops with the JVM. */
  public static synchronized String bootstrapServers() {
    if (bootstrapServers == null) {
      boolean container = localDockerAnswers();
      bootstrapServers = container ? startContainer() : startEmbedded();
      System.err.printf(
          "Test broker: %s at %s%n",
          container ? "Testcontainers" : "embedded (no Docker engine on this machine)",
          bootstrapServers);
    }
    return bootstrapServers;
  }

  /** An engine on another machine will not do: the broker must listen on 127.0.0.1 alone. */
  private static boolean localDockerAnswers() {
    String host = System.getenv().getOrDefault("DOCKER_HOST", "unix:///var/run/docker.sock");
    return host.startsWith("unix://")
        && Files.exists(Path.of(host.substring("unix://".length())))
        && DockerClientFactory.instance().isDockerAvailable();
  }

  private static String startContainer() {
    int port = Ports.free();
    PortBinding loopbackOnly =
        new PortBinding(Binding.bindIpAndPort(Ports.LOOPBACK, port), ExposedPort.tcp(9092));
    KafkaContainer container =
        new KafkaContainer("apache/kafka:" + AppInfoParser.getVersion()) {
          @Override
          public String getHost() {
            return Ports.LOOPBACK;
          }
        };
    container
        .withEnv("KAFKA_AUTO_CREATE_TOPICS_ENABLE", "false")
        .withEnv("KAFKA_TRANSACTION_STATE_LOG_NUM_PARTITIONS", "1")
        .withCreateContainerCmdModifier(
            command -> command.getHostConfig().withPortBindings(loopbackOnly))
        .start();
    Runtime.getRuntime().addShutdownHook(new Thread(container::stop));
    return Ports.LOOPBACK + ":" + port;
  }

  private static String startEmbedded() {
    try {
      Path directory = Files.createTempDirectory("minmove-test-broker");
      EmbeddedBroker broker = EmbeddedBroker.start(directory, 0);
      Runtime.getRuntime().addShutdownHook(new Thread(() -> discard(broker, directory)));
      return broker.bootstrapServers();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void discard(EmbeddedBroker broker, Path directory) {
    broker.close();
    try {
      Utils.delete(directory.toFile());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
