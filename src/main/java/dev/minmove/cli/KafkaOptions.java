package dev.minmove.cli;

import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.client.Topics;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that talks to Kafka. */
final class KafkaOptions {
  @Option(
      names = "--bootstrap-servers",
      paramLabel = "HOST:PORT",
      defaultValue = "${env:MINMOVE_BOOTSTRAP_SERVERS}",
      description =
          "Kafka brokers, with commas between them. Default: the embedded broker of 'minmove run',"
              + " at "
              + KafkaSettings.DEFAULT_BOOTSTRAP_SERVERS
              + ".")
  private @Nullable String bootstrapServers;

  @Option(
      names = "--topic-prefix",
      paramLabel = "PREFIX",
      defaultValue = "${env:MINMOVE_TOPIC_PREFIX:-" + Topics.DEFAULT_PREFIX + "}",
      description =
          "The topics are PREFIX.events and so on. Default: " + Topics.DEFAULT_PREFIX + ".")
  private String topicPrefix = Topics.DEFAULT_PREFIX;

  @Option(
      names = "--kafka-config",
      paramLabel = "FILE",
      defaultValue = "${env:MINMOVE_KAFKA_CONFIG}",
      description =
          "Kafka client properties, such as those of TLS and SASL. Variables like"
              + " MINMOVE_KAFKA_SECURITY_PROTOCOL override them.")
  private @Nullable Path configFile;

  private @Nullable Map<String, String> properties;

  /** Whether the user named a cluster, by flag, variable or {@code bootstrap.servers}. */
  boolean namesCluster() {
    return namedServers() != null;
  }

  /** The settings; where no cluster is named, those of the embedded broker's default address. */
  KafkaSettings settings() {
    return new KafkaSettings(
        Objects.requireNonNullElse(namedServers(), KafkaSettings.DEFAULT_BOOTSTRAP_SERVERS),
        new Topics(topicPrefix),
        properties());
  }

  private @Nullable String namedServers() {
    return bootstrapServers != null ? bootstrapServers : properties().get("bootstrap.servers");
  }

  /** Read once, as the file may be a pipe. */
  private Map<String, String> properties() {
    if (properties == null) {
      properties = KafkaSettings.readProperties(configFile, System.getenv());
    }
    return properties;
  }
}
