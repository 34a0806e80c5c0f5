package dev.minmove.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.common.record.internal.FileRecords;
import org.apache.kafka.common.record.internal.RecordBatch;

/** Damages the files of a stopped broker as KAFKA-20734 does, which no client can. */
public final class BrokerFiles {
  private BrokerFiles() {}

  /** Removes the marker with which a partition ends, so that its last transaction is open again. */
  public static void loseLastMarker(Path broker, String partition) throws IOException {
    Path directory = broker.resolve("log").resolve(partition);
    try (FileRecords records = FileRecords.open(firstSegment(directory).toFile())) {
      RecordBatch last = null;
      for (RecordBatch batch : records.batches()) {
        last = batch;
      }
      assertThat(last.isControlBatch()).as("%s ends with a marker", partition).isTrue();
      records.truncateTo(records.sizeInBytes() - last.sizeInBytes());
    }
    forgetAllButTheRecords(directory);
  }

  /** Empties the coordinator's log, so that nothing tells how any transaction ended. */
  public static void loseCoordinatorLog(Path broker) throws IOException {
    Path directory = broker.resolve("log/__transaction_state-0");
    Files.write(firstSegment(directory), new byte[0]);
    forgetAllButTheRecords(directory);
  }

  private static Path firstSegment(Path partition) {
    return partition.resolve("0".repeat(20) + ".log");
  }

  private static void forgetAllButTheRecords(Path partition) throws IOException {
    try (Stream<Path> files = Files.list(partition)) {
      for (Path file : files.toList()) {
        if (file.toString().matches(".*(\\.snapshot|index)")) {
          Files.delete(file);
        }
      }
    }
    for (String file : List.of(".kafka_cleanshutdown", "recovery-point-offset-checkpoint")) {
      Files.deleteIfExists(partition.resolveSibling(file));
    }
  }
}
