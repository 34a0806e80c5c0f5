package dev.minmove.connect;

import dev.minmove.connect.executor.ExecutorDuty;
import dev.minmove.connect.executor.ExecutorSettings;
import dev.minmove.connect.feed.FeedSettings;
import dev.minmove.connect.feed.FeedsDuty;
import dev.minmove.connect.link.DutyLease;
import dev.minmove.fleet.event.PolicyPatch;
import dev.minmove.format.Text;
import dev.minmove.format.registry.SchemaRegistry;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.topic.ConnectionsTopic;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The feeds and executors of a connection file, at work or standing by for another instance. */
public final class Connections implements AutoCloseable {
  private final List<DutyLease> leases = new ArrayList<>();

  private Connections() {}

  /**
   * Starts them beside a daemon that has made its topics.
   *
   * @param registry needed where plans come in Confluent's framing
   * @throws dev.minmove.kafka.client.BrokerException if Kafka is out of reach, or refuses them
   */
  public static Connections start(
      ConnectionFile file, KafkaSettings kafka, @Nullable SchemaRegistry registry) {
    ConnectionsTopic.ensure(kafka);
    Connections connections = new Connections();
    try {
      for (FleetConnection connection : file.fleets()) {
        String fleet = connection.fleet();
        String ofFleet = " of fleet " + Text.printable(fleet);
        if (!connection.feeds().isEmpty() || !connection.policy().equals(PolicyPatch.NONE)) {
          FeedsDuty feeds =
              new FeedsDuty(kafka, fleet, connection.policy(), connection.feeds(), file.redactor());
          connections.leases.add(new DutyLease(kafka, describe(feeds) + ofFleet, feeds));
        }
        ExecutorSettings executor = connection.executor();
        if (executor != null) {
          ExecutorDuty duty = new ExecutorDuty(kafka, registry, fleet, executor, file.redactor());
          connections.leases.add(new DutyLease(kafka, "the executor" + ofFleet, duty));
        }
      }
      return connections;
    } catch (RuntimeException e) {
      connections.close();
      throw e;
    }
  }

  /**
   * Hands everything to another instance. Moves that have begun run on, and the next sees to them.
   */
  @Override
  public void close() {
    leases.forEach(DutyLease::requestClose);
    leases.forEach(DutyLease::close);
  }

  /** Processes with different feeds for one fleet each run their own. */
  private static String describe(FeedsDuty duty) {
    List<String> names = duty.feeds().stream().map(FeedSettings::name).sorted().toList();
    return names.isEmpty() ? "the policy" : "the feeds " + Text.printable(names.toString());
  }
}
