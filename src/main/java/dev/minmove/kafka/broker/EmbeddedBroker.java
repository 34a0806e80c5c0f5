package dev.minmove.kafka.broker;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.minmove.format.InputException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import kafka.server.KafkaConfig;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;

/** A running KRaft broker that listens on 127.0.0.1 and keeps its data in one directory. */
public final class EmbeddedBroker implements AutoCloseable {
  private final BrokerNode node;
  private final FileChannel lock;
  private final CombinedServer server;

  private EmbeddedBroker(BrokerNode node, FileChannel lock, CombinedServer server) {
    this.node = node;
    this.lock = lock;
    this.server = server;
  }

  /**
   * Starts a cluster of one, on what the directory holds from earlier runs, and returns once it
   * serves clients. Port 0 picks a free port.
   *
   * @throws InputException if the port is taken, or the directory is in use or unusable
   */
  public static EmbeddedBroker start(Path directory, int port) {
    return start(BrokerNode.single(directory, port), Map.of());
  }

  /** Starts one member of a cluster, with broker properties that override its own. */
  public static EmbeddedBroker start(BrokerNode node, Map<String, String> overrides) {
    if (node.logDirectory().toString().contains(",")) {
      throw new InputException(
          "Kafka cannot keep data under a path with a comma (%s); choose another --data-dir"
              .formatted(node.logDirectory()));
    }
    FileChannel lock = lock(node.directory());
    try {
      Ports.requireFree(node.port());
      Properties properties = new Properties();
      properties.putAll(node.properties());
      properties.putAll(overrides);
      return new EmbeddedBroker(node, lock, launch(node, KafkaConfig.fromProps(properties, false)));
    } catch (RuntimeException e) {
      release(lock);
      throw e;
    }
  }

  public String bootstrapServers() {
    return node.address();
  }

  public int port() {
    return node.port();
  }

  @Override
  public synchronized void close() {
    if (lock.isOpen()) {
      try {
        server.stop();
      } finally {
        release(lock);
      }
    }
  }

  private static CombinedServer launch(BrokerNode node, KafkaConfig config) {
    CombinedServer server = null;
    try {
      if (!Files.exists(node.logDirectory().resolve("meta.properties"))) {
        format(node);
      } else if (node.isAlone()) {
        LostMarkers.restore(node.logDirectory());
      }
      server = new CombinedServer(node, config);
      server.start();
      return server;
    } catch (Exception e) {
      if (server != null) {
        server.stop();
      }
      throw new InputException(
          "the embedded broker cannot start in %s: %s".formatted(node.directory(), e.getMessage()),
          e);
    }
  }

  private static void format(BrokerNode node) throws Exception {
    String logs = node.logDirectory().toString();
    new Formatter()
        .setPrintStream(
            new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8))
        .setNodeId(node.id())
        .setClusterId(node.clusterId())
        .setReleaseVersion(MetadataVersion.latestProduction())
        .setControllerListenerName(node.controllerListener())
        .setMetadataLogDirectory(logs)
        .addDirectory(logs)
        .run();
  }

  /** Kafka has a lock of its own, but takes it only after it has begun to write. */
  private static FileChannel lock(Path directory) {
    try {
      Files.createDirectories(directory);
      FileChannel channel = FileChannel.open(directory.resolve("lock"), CREATE, WRITE);
      if (!tryLock(channel)) {
        channel.close();
        throw new InputException(
            "%s is in use by another minmove; stop that one, or choose another --data-dir"
                .formatted(directory));
      }
      return channel;
    } catch (IOException e) {
      throw new InputException(
          "cannot keep the broker's data in %s (%s: %s); choose another --data-dir"
              .formatted(directory, e.getClass().getSimpleName(), e.getMessage()),
          e);
    }
  }

  private static boolean tryLock(FileChannel channel) throws IOException {
    try {
      return channel.tryLock() != null;
    } catch (OverlappingFileLockException heldByThisProcess) {
      return false;
    }
  }

  private static void release(FileChannel lock) {
    try {
      lock.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
