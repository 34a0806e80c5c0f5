package dev.minmove.audit.history;

/** A place in a Kafka topic. */
public record Position(String topic, int partition, long offset) {
  @Override
  public String toString() {
    return topic + " partition " + partition + " offset " + offset;
  }
}
