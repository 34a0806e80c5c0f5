package dev.minmove.kafka.daemon.watch;

import static dev.minmove.kafka.client.Cluster.await;

import dev.minmove.format.Text;
import dev.minmove.kafka.client.Cluster;
import dev.minmove.kafka.client.Topics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.ProducerState;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;

/** Names the transactions that keep readers from going on in the daemon's topics. */
public final class OpenTransactions {
  /** Longer than the longest search, which one of the daemon's own transactions may hold. */
  private static final Duration PATIENCE = Duration.ofSeconds(15);

  private static final String REMEDY =
      "Do not abort it before reading \"A hanging transaction\" in docs/troubleshooting.md; if"
          + " that allows it, run kafka-transactions.sh abort --topic %s --partition %s --start-offset %s";

  /** Where readers of a partition are held, and since when. */
  private record Barrier(long offset, long sinceNanos) {}

  private final Cluster cluster;
  private final Topics topics;
  private final Map<TopicPartition, Barrier> barriers = new HashMap<>();

  public OpenTransactions(Cluster cluster, Topics topics) {
    this.cluster = cluster;
    this.topics = topics;
  }

  /** Looks at the partitions once more. */
  public List<Holdup> look(List<TopicPartition> partitions) {
    long now = System.nanoTime();
    Map<TopicPartition, Long> ends = cluster.ends(partitions, IsolationLevel.READ_UNCOMMITTED);
    Map<TopicPartition, Long> stable = cluster.ends(partitions, IsolationLevel.READ_COMMITTED);
    List<Holdup> holdups = new ArrayList<>();
    for (TopicPartition partition : partitions) {
      long offset = stable.getOrDefault(partition, 0L);
      Barrier before = barriers.get(partition);
      if (offset >= ends.getOrDefault(partition, 0L)) {
        barriers.remove(partition);
      } else if (before == null || before.offset() != offset) {
        barriers.put(partition, new Barrier(offset, now));
      } else if (now - before.sinceNanos() >= PATIENCE.toNanos()) {
        explain(partition, offset).map(Holdup::fault).ifPresent(holdups::add);
      }
    }
    return holdups;
  }

  private Optional<String> explain(TopicPartition partition, long offset) {
    Optional<ProducerState> producer =
        await(cluster.admin().describeProducers(List.of(partition)).partitionResult(partition))
            .activeProducers()
            .stream()
            .filter(state -> state.currentTransactionStartOffset().orElse(-1) == offset)
            .findFirst();
    if (producer.isEmpty()) {
      return Optional.empty();
    }
    long id = producer.get().producerId();
    Optional<TransactionListing> known =
        await(
                cluster
                    .admin()
                    .listTransactions(new ListTransactionsOptions().filterProducerIds(List.of(id)))
                    .all())
            .stream()
            .findFirst();
    boolean awaited = known.isPresent() && coordinatorWillEnd(known.get(), partition);
    if (!cluster.ends(List.of(partition), IsolationLevel.READ_COMMITTED).containsValue(offset)) {
      return Optional.empty();
    }
    String held = "nobody can read %s past offset %s".formatted(partition, offset);
    String remedy = REMEDY.formatted(partition.topic(), partition.partition(), offset);
    if (awaited) {
      return Optional.of(
          "%s until the producer %s ends its transaction, or that times out"
              .formatted(held, Text.quote(known.get().transactionalId())));
    } else if (known.isEmpty() && partition.topic().equals(topics.events())) {
      // The ACLs may hide another producer's transaction from the daemon.
      return Optional.of(
          ("%s, where producer %s has a transaction open. If that outlasts the brokers'"
                  + " transaction.max.timeout.ms, it is a hanging transaction. %s")
              .formatted(held, id, remedy));
    }
    return Optional.of(
        "%s, where producer %s has left a hanging transaction: its coordinator %s, and will send no marker. %s"
            .formatted(
                held,
                id,
                known.map(it -> "is at " + it.state()).orElse("does not know it"),
                remedy));
  }

  private boolean coordinatorWillEnd(TransactionListing listing, TopicPartition partition) {
    String id = listing.transactionalId();
    return await(cluster.admin().describeTransactions(List.of(id)).description(id))
        .topicPartitions()
        .contains(partition);
  }
}
