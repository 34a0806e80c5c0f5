package dev.minmove.kafka.daemon;

import dev.minmove.format.InputException;
import dev.minmove.format.registry.SchemaRegistry;
import dev.minmove.format.wire.Encoding;
import dev.minmove.kafka.client.KafkaSettings;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Everything that a daemon is told at start-up. As a bean, it holds the addresses in use.
 *
 * @param embeddedBrokerPort where to start a broker, 0 for any free port; null to use the brokers
 *     that {@code kafka} names
 * @param planFormat of plans and notices
 */
public record DaemonSettings(
    KafkaSettings kafka,
    @Nullable Integer embeddedBrokerPort,
    Path dataDirectory,
    HttpSettings http,
    StreamSettings stream,
    Encoding planFormat,
    @Nullable SchemaRegistry registry) {
  public DaemonSettings {
    if (planFormat == Encoding.CONFLUENT && registry == null) {
      throw new InputException("--plan-format confluent needs --registry-url");
    }
  }

  /** The defaults for a daemon on running brokers, with HTTP on a free port of 127.0.0.1. */
  public static DaemonSettings of(KafkaSettings kafka, Path dataDirectory) {
    return new DaemonSettings(
        kafka,
        null,
        dataDirectory,
        HttpSettings.LOCAL,
        StreamSettings.DEFAULT,
        Encoding.AVRO,
        null);
  }

  public DaemonSettings withKafka(KafkaSettings other) {
    return new DaemonSettings(
        other, embeddedBrokerPort, dataDirectory, http, stream, planFormat, registry);
  }

  public DaemonSettings withHttp(HttpSettings other) {
    return new DaemonSettings(
        kafka, embeddedBrokerPort, dataDirectory, other, stream, planFormat, registry);
  }

  public DaemonSettings withStream(StreamSettings other) {
    return new DaemonSettings(
        kafka, embeddedBrokerPort, dataDirectory, http, other, planFormat, registry);
  }

  public DaemonSettings withFormats(Encoding format, @Nullable SchemaRegistry schemas) {
    return new DaemonSettings(
        kafka, embeddedBrokerPort, dataDirectory, http, stream, format, schemas);
  }
}
