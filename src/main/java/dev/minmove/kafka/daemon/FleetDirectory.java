package dev.minmove.kafka.daemon;

import dev.minmove.kafka.stream.FleetTopology;
import dev.minmove.kafka.stream.LocalFleets;
import dev.minmove.kafka.topic.TopicSetup;
import io.micronaut.context.BeanProvider;
import jakarta.inject.Singleton;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsMetadata;

/** Tells which instance holds a fleet, as of the group's latest rebalance. */
@Singleton
public final class FleetDirectory {
  /** Where a fleet is, or would be if it existed. */
  public sealed interface Holder {
    /** This instance: read it from {@link LocalFleets}. */
    record Here() implements Holder {}

    /** Another instance, by its advertised HOST:PORT. */
    record Elsewhere(String address) implements Holder {}

    /** Nobody can answer for it just now. */
    record Moving() implements Holder {}
  }

  private final DaemonSettings settings;
  private final LocalFleets fleets;
  private final int partitions;
  private final BeanProvider<KafkaStreams> streams;

  FleetDirectory(
      DaemonSettings settings,
      LocalFleets fleets,
      TopicSetup.TopicLayout layout,
      BeanProvider<KafkaStreams> streams) {
    this.settings = settings;
    this.fleets = fleets;
    this.partitions = layout.journalPartitions();
    this.streams = streams;
  }

  public Holder holder(String fleet) {
    int partition = FleetTopology.partitionOf(fleet.getBytes(StandardCharsets.UTF_8), partitions);
    if (fleets.holds(partition)) {
      return new Holder.Here();
    }
    String address = otherHolders().get(partition);
    return address == null ? new Holder.Moving() : new Holder.Elsewhere(address);
  }

  /** Returns the HOST:PORT of the other instances that hold fleets; empty while some are moving. */
  public Optional<SortedSet<String>> otherInstances() {
    Map<Integer, String> others = otherHolders();
    for (int partition = 0; partition < partitions; partition++) {
      if (fleets.holds(partition)) {
        others.remove(partition);
      } else if (!others.containsKey(partition)) {
        return Optional.empty();
      }
    }
    return Optional.of(new TreeSet<>(others.values()));
  }

  private Map<Integer, String> otherHolders() {
    Map<Integer, String> holders = new HashMap<>();
    if (!streams.get().state().isRunningOrRebalancing()) {
      return holders;
    }
    for (StreamsMetadata instance : streams.get().metadataForAllStreamsClients()) {
      String address = Utils.formatAddress(instance.host(), instance.port());
      for (TopicPartition partition : instance.topicPartitions()) {
        if (partition.topic().equals(settings.kafka().topics().journal())
            && !address.equals(settings.http().advertisedAddress())) {
          holders.put(partition.partition(), address);
        }
      }
    }
    return holders;
  }
}
