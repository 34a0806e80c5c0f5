package dev.minmove.kafka.broker;

import static java.util.stream.Collectors.groupingBy;

import dev.minmove.format.InputException;
import dev.minmove.kafka.broker.PartitionFiles.TransactionEnding;
import dev.minmove.kafka.broker.PartitionFiles.Unmarked;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.common.internals.Topic;
import org.apache.kafka.common.protocol.ByteBufferAccessor;
import org.apache.kafka.common.record.internal.Record;
import org.apache.kafka.common.record.internal.RecordBatch;
import org.apache.kafka.coordinator.transaction.TransactionState;
import org.apache.kafka.coordinator.transaction.generated.TransactionLogValue;
import org.apache.kafka.storage.internals.checkpoint.CleanShutdownFileHandler;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Heals the directory of a single broker that has met KAFKA-20734: its coordinator holds a
 * transaction to be complete, but some partitions never got the marker, and nobody can read past
 * it.
 *
 * <p>The coordinator's own log says how the transaction ended, so nothing is guessed. The markers
 * are written before the broker starts, because the producer's next abort, which a running broker
 * may order at any time, would take the committed records with it.
 */
final class LostMarkers {
  private static final Logger LOG = LoggerFactory.getLogger(LostMarkers.class);

  /** From this version of the protocol on, ending a transaction raises the producer's epoch. */
  private static final int EPOCH_PER_TRANSACTION = 2;

  private LostMarkers() {}

  /** Writes the markers that are missing. */
  static void restore(Path logs) throws IOException {
    List<PartitionFiles> partitions = partitions(logs);
    List<Fate> fates = new ArrayList<>();
    for (PartitionFiles partition : partitions) {
      partition.unmarked().forEach(records -> fates.add(new Fate(records)));
    }
    Map<Long, List<Fate>> byProducer =
        fates.stream().collect(groupingBy(fate -> fate.records.producerId()));
    for (PartitionFiles partition : partitions) {
      if (!fates.isEmpty() && partition.name().startsWith(Topic.TRANSACTION_STATE_TOPIC_NAME)) {
        partition.read(0, batch -> follow(batch, byProducer));
      }
    }
    fates.forEach(Fate::requireOneOutcome);
    for (Fate fate : fates) {
      TransactionEnding outcome = fate.outcome;
      if (outcome != null) {
        Files.deleteIfExists(logs.resolve(CleanShutdownFileHandler.CLEAN_SHUTDOWN_FILE_NAME));
        fate.records.partition().mark(fate.records.producerId(), outcome);
        LOG.info(
            "Finished the {} of a transaction that a crash had left hanging in {}",
            outcome.committed() ? "commit" : "abort",
            fate.records.partition().name());
      }
    }
  }

  private static List<PartitionFiles> partitions(Path logs) throws IOException {
    try (Stream<Path> all = Files.list(logs)) {
      return all.filter(Files::isDirectory)
          .sorted()
          .map(PartitionFiles::new)
          .filter(partition -> partition.name().matches(".+-\\d+"))
          .filter(partition -> !partition.name().startsWith(Topic.CLUSTER_METADATA_TOPIC_NAME))
          .toList();
    }
  }

  private static void follow(RecordBatch batch, Map<Long, List<Fate>> byProducer) {
    if (!batch.isValid()) {
      return;
    }
    for (Record record : batch) {
      if (record.hasValue()) {
        ByteBuffer bytes = record.value();
        short version = bytes.getShort();
        TransactionLogValue step = new TransactionLogValue(new ByteBufferAccessor(bytes), version);
        for (long producer : new long[] {step.producerId(), step.previousProducerId()}) {
          byProducer
              .getOrDefault(producer, List.of())
              .forEach(fate -> fate.follow(step, batch.partitionLeaderEpoch()));
        }
      }
    }
  }

  /** What the coordinator's log has said so far of the transaction that wrote some records. */
  private static final class Fate {
    final Unmarked records;

    /** Null while the coordinator has yet to end it, which it then does by itself. */
    @Nullable TransactionEnding outcome;

    private boolean ongoing;

    Fate(Unmarked records) {
      this.records = records;
    }

    void follow(TransactionLogValue step, int coordinatorEpoch) {
      TransactionState state = TransactionState.fromId(step.transactionStatus());
      boolean committed = state == TransactionState.COMPLETE_COMMIT;
      // A producer that has used up its epochs goes on under a new id.
      boolean renamed = step.producerId() != records.producerId();
      if (state == TransactionState.ONGOING
          && !renamed
          && step.producerEpoch() == records.epoch()) {
        ongoing = true;
        outcome = null;
      } else if (outcome == null && (committed || state == TransactionState.COMPLETE_ABORT)) {
        short epoch = renamed ? Short.MAX_VALUE : step.producerEpoch();
        // Compaction may have left only this step; then the epoch must tell whose end it is.
        boolean raised = step.clientTransactionVersion() >= EPOCH_PER_TRANSACTION;
        if (ongoing
            || (raised
                && epoch == records.epoch() + 1
                && (!renamed || step.producerEpoch() == 0))) {
          outcome = new TransactionEnding(committed, epoch, coordinatorEpoch);
        }
      }
    }

    /** One marker ends all of a producer's open records, so it cannot end two transactions. */
    void requireOneOutcome() {
      if (outcome != null && records.lastEpoch() != records.epoch()) {
        throw new InputException(
            ("in %s, a transaction that lost its marker is followed by an unfinished one of the same"
                    + " producer, and no marker is right for both. Nothing was changed. Keep this"
                    + " directory for its record, start with another --data-dir, and send each"
                    + " fleet's snapshot there")
                .formatted(records.partition().name()));
      }
    }
  }
}
