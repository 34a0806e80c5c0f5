package dev.minmove.kafka.broker;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.common.errors.CorruptRecordException;
import org.apache.kafka.common.record.internal.ControlRecordType;
import org.apache.kafka.common.record.internal.EndTransactionMarker;
import org.apache.kafka.common.record.internal.FileRecords;
import org.apache.kafka.common.record.internal.MemoryRecords;
import org.apache.kafka.common.record.internal.RecordBatch;
import org.apache.kafka.storage.internals.log.CorruptSnapshotException;
import org.apache.kafka.storage.internals.log.LogFileUtils;
import org.apache.kafka.storage.internals.log.ProducerStateManager;

/** The files of one partition, while its broker is not running. */
record PartitionFiles(Path directory) {
  /**
   * Records of one producer that no marker follows.
   *
   * @param epoch the producer's, in the first of them
   * @param lastEpoch in the last of them; later than {@code epoch} if the producer went on
   */
  record Unmarked(PartitionFiles partition, long producerId, short epoch, short lastEpoch) {}

  /** How a transaction ended, as its marker says it. */
  record TransactionEnding(boolean committed, short epoch, int coordinatorEpoch) {}

  String name() {
    return directory.getFileName().toString();
  }

  Collection<Unmarked> unmarked() throws IOException {
    Map<Long, Unmarked> open = new TreeMap<>();
    read(
        settledOffset(),
        batch -> {
          if (batch.isControlBatch()) {
            open.remove(batch.producerId());
          } else if (batch.isTransactional()) {
            Unmarked before = open.get(batch.producerId());
            short epoch = before == null ? batch.producerEpoch() : before.epoch();
            open.put(
                batch.producerId(),
                new Unmarked(this, batch.producerId(), epoch, batch.producerEpoch()));
          }
        });
    return open.values();
  }

  /** Hands on the batches from an offset on, in order. */
  void read(long from, Consumer<RecordBatch> reader) throws IOException {
    List<File> segments = files(LogFileUtils.LOG_FILE_SUFFIX);
    for (int next = 1; next <= segments.size(); next++) {
      if (next == segments.size() || LogFileUtils.offsetFromFile(segments.get(next)) > from) {
        readSegment(
            segments.get(next - 1),
            batch -> {
              if (batch.lastOffset() >= from) {
                reader.accept(batch);
              }
            });
      }
    }
  }

  /** Appends a marker. The broker must then recover the partition, which rebuilds its indexes. */
  void mark(long producerId, TransactionEnding outcome) throws IOException {
    List<File> segments = files(LogFileUtils.LOG_FILE_SUFFIX);
    File last = segments.get(segments.size() - 1);
    var end =
        new Object() {
          long offset = LogFileUtils.offsetFromFile(last);
          int leaderEpoch = RecordBatch.NO_PARTITION_LEADER_EPOCH;
          int bytes;
          boolean torn;
        };
    readSegment(
        last,
        batch -> {
          end.torn |= !batch.isValid();
          if (!end.torn) {
            end.offset = batch.nextOffset();
            end.leaderEpoch = batch.partitionLeaderEpoch();
            end.bytes += batch.sizeInBytes();
          }
        });
    ControlRecordType type =
        outcome.committed() ? ControlRecordType.COMMIT : ControlRecordType.ABORT;
    try (FileRecords records = FileRecords.open(last)) {
      // The broker would cut off a half-written batch too, and with it all that follows.
      records.truncateTo(end.bytes);
      records.append(
          MemoryRecords.withEndTransactionMarker(
              end.offset,
              System.currentTimeMillis(),
              end.leaderEpoch,
              producerId,
              outcome.epoch(),
              new EndTransactionMarker(type, outcome.coordinatorEpoch())));
      records.flush();
    }
  }

  /** An offset before which no open transaction begins, by the latest snapshot of the producers. */
  private long settledOffset() throws IOException {
    List<File> snapshots = files(LogFileUtils.PRODUCER_SNAPSHOT_FILE_SUFFIX);
    if (snapshots.isEmpty()) {
      return 0;
    }
    File latest = snapshots.get(snapshots.size() - 1);
    try {
      return ProducerStateManager.readSnapshot(latest).stream()
          .flatMapToLong(producer -> producer.currentTxnFirstOffset().stream())
          .reduce(LogFileUtils.offsetFromFile(latest), Math::min);
    } catch (CorruptSnapshotException halfWritten) {
      return 0;
    }
  }

  private static void readSegment(File segment, Consumer<RecordBatch> reader) throws IOException {
    try (FileRecords records = FileRecords.open(segment)) {
      records.batches().forEach(reader);
    } catch (CorruptRecordException tornEnd) {
      // What a crash left half written was never acknowledged.
    }
  }

  /** Their names are offsets of equal length. */
  private List<File> files(String suffix) throws IOException {
    try (Stream<Path> all = Files.list(directory)) {
      return all.filter(file -> file.toString().endsWith(suffix))
          .sorted()
          .map(Path::toFile)
          .toList();
    }
  }
}
