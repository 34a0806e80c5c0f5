package dev.minmove.connect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.minmove.connect.health.ConnectionBoard;
import dev.minmove.connect.health.ConnectionStatus;
import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.fleet.output.Notice;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.format.wire.JournalCodec;
import dev.minmove.format.wire.OutputDecoder;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.client.TopicReader;
import dev.minmove.kafka.daemon.Daemon;
import dev.minmove.kafka.daemon.DaemonSettings;
import dev.minmove.testing.ChildProcess;
import dev.minmove.testing.TestBroker;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** A real daemon for connections to run beside, and what it has recorded of each fleet. */
final class ConnectedDaemon implements AutoCloseable {
  /** A busy fleet never falls quiet, so reading stops at a short batch. */
  private static final int FEW_RECORDS = 20;

  final KafkaSettings kafka = TestBroker.newSettings();
  final Daemon daemon;
  private final ConnectionBoard board = new ConnectionBoard(kafka);
  private final OutputDecoder decoder = new OutputDecoder(null);
  private final List<Notice> notices = new ArrayList<>();
  private final List<JournalEntry> journal = new ArrayList<>();
  private final TopicReader reader;

  ConnectedDaemon(Path directory) {
    daemon = Daemon.start(DaemonSettings.of(kafka, directory));
    assertThat(daemon.awaitReady()).isTrue();
    reader = TopicReader.open(kafka, kafka.topics().journal(), kafka.topics().notices());
  }

  static void awaitThat(Callable<Boolean> condition) {
    await()
        .atMost(ChildProcess.PATIENCE)
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(50))
        .pollInSameThread()
        .until(condition);
  }

  Connections start(ConnectionFile file) {
    return Connections.start(file, kafka, null);
  }

  /** Returns those that have been committed so far. */
  List<NoticeType> notices(String fleet) {
    readOn();
    return notices.stream().filter(one -> one.fleet().equals(fleet)).map(Notice::type).toList();
  }

  void awaitNotice(String fleet, NoticeType type) {
    awaitThat(() -> notices(fleet).contains(type));
  }

  List<JournalEntry> journal(String fleet) {
    readOn();
    return journal.stream().filter(entry -> entry.event().fleet().equals(fleet)).toList();
  }

  private void readOn() {
    List<ConsumerRecord<byte[], byte[]>> records;
    do {
      records = reader.poll(Duration.ofMillis(150));
      for (ConsumerRecord<byte[], byte[]> record : records) {
        if (record.topic().equals(kafka.topics().journal())) {
          journal.add(new JournalCodec().decode(record.value()));
        } else {
          decoder.notice(record.value()).ifPresent(notices::add);
        }
      }
    } while (records.size() > FEW_RECORDS);
  }

  /** Waits until a feed or executor is in a state, and returns its status. */
  ConnectionStatus awaitStatus(String fleet, String name, ConnectionStatus.ConnectionState state) {
    return await()
        .atMost(ChildProcess.PATIENCE)
        .until(
            () ->
                board.statuses().stream()
                    .filter(one -> one.fleet().equals(fleet) && one.name().equals(name))
                    .filter(one -> one.state() == state)
                    .toList(),
            found -> !found.isEmpty())
        .get(0);
  }

  @Override
  public void close() {
    reader.close();
    board.close();
    daemon.close();
  }
}
