package dev.minmove.connect.link;

import dev.minmove.fleet.event.Event;
import java.util.List;

/** Where a feed or an executor writes. Any thread may call it. */
@FunctionalInterface
public interface ConnectionWriter {
  /**
   * Returns once all of it is stored, in one transaction.
   *
   * @throws dev.minmove.kafka.client.BrokerException if Kafka fails, or another has taken over
   */
  void write(List<Event> events, List<ConnectionRecord> records);
}
