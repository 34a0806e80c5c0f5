package dev.minmove.kafka.daemon.watch;

import static dev.minmove.kafka.client.Cluster.await;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Future;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsOptions;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.utils.Utils;

/**
 * Asks whether a cluster that answers can also coordinate transactions and the group. Where it
 * cannot, Kafka's clients try again for ever, and only the brokers' own logs say why.
 */
public final class Coordinators {
  private final Admin admin;
  private final String group;

  public Coordinators(Admin admin, String group) {
    this.admin = admin;
    this.group = group;
  }

  public List<Holdup> look() {
    Collection<Node> brokers = await(admin.describeCluster().nodes());
    Optional<Config> config = brokers.stream().findFirst().flatMap(this::configOf);
    List<Holdup> holdups = new ArrayList<>();
    String probe = group + "-probe";
    String replicas = "transaction.state.log.replication.factor";
    String inSync = "transaction.state.log.min.isr";
    if (timesOut(admin.describeTransactions(List.of(probe)).all())) {
      holdups.add(lacking("transaction", replicas, config, brokers.size()));
    } else if (Math.min(number(config, inSync), number(config, replicas)) > brokers.size()) {
      holdups.add(lacking("transaction", inSync, config, brokers.size()));
    }
    if (timesOut(admin.listConsumerGroupOffsets(group).all())) {
      holdups.add(lacking("group", "offsets.topic.replication.factor", config, brokers.size()));
    } else if (timesOut(
        admin
            .listConsumerGroupOffsets(
                group, new ListConsumerGroupOffsetsOptions().requireStable(true))
            .all())) {
      holdups.add(
          Holdup.fault(
              ("the offsets of group %s are held by an open transaction in %s. If that outlasts"
                      + " transaction.timeout.ms, it is a hanging transaction: see docs/troubleshooting.md")
                  .formatted(group, offsetsPartition(config))));
    }
    return holdups;
  }

  private String offsetsPartition(Optional<Config> config) {
    int partitions = number(config, "offsets.topic.num.partitions");
    return "__consumer_offsets"
        + (partitions == 0 ? "" : "-" + Utils.abs(group.hashCode()) % partitions);
  }

  private static Holdup lacking(String role, String setting, Optional<Config> config, int brokers) {
    int needed = number(config, setting);
    String up = brokers == 1 ? "1 broker is up" : brokers + " brokers are up";
    return Holdup.fault(
        needed > brokers
            ? "Kafka has no working %s coordinator: %s is %s, but only %s. Start more brokers, or lower that setting on them"
                .formatted(role, setting, needed, up)
            : "Kafka has no working %s coordinator, and %s. Check that the brokers' %s asks for no more (its default is 3), and that the cluster offers transactions"
                .formatted(role, up, setting));
  }

  private Optional<Config> configOf(Node broker) {
    try {
      ConfigResource resource = new ConfigResource(ConfigResource.Type.BROKER, broker.idString());
      return Optional.ofNullable(
          await(admin.describeConfigs(List.of(resource)).all()).get(resource));
    } catch (ApiException hidden) {
      return Optional.empty();
    }
  }

  /** Returns 0 where the cluster does not show the setting. */
  private static int number(Optional<Config> config, String name) {
    return config
        .map(all -> all.get(name))
        .map(ConfigEntry::value)
        .map(Integer::parseInt)
        .orElse(0);
  }

  /** Any answer will do, also that there is no such transaction. */
  private static boolean timesOut(Future<?> call) {
    try {
      await(call);
      return false;
    } catch (ApiException e) {
      return e instanceof TimeoutException;
    }
  }
}
