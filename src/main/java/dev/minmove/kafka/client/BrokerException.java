package dev.minmove.kafka.client;

import dev.minmove.format.InputException;

/**
 * Kafka is out of reach, or refuses what was asked. It carries no cause, because the messages of
 * Kafka's clients may quote a secret.
 */
public final class BrokerException extends InputException {
  private static final long serialVersionUID = 1L;

  private final boolean unauthorized;

  public BrokerException(String message) {
    this(message, false);
  }

  BrokerException(String message, boolean unauthorized) {
    super(message);
    this.unauthorized = unauthorized;
  }

  /** Returns whether an ACL is missing. */
  public boolean isUnauthorized() {
    return unauthorized;
  }

  static BrokerException missingTopic(KafkaSettings settings, String topic) {
    return new BrokerException(
        "Kafka at %s has no topic %s; start 'minmove run' first, or check --topic-prefix"
            .formatted(settings.bootstrapServers(), topic));
  }
}
