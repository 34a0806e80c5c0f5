package dev.minmove.web;

import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.daemon.Daemon;
import dev.minmove.testing.TestBroker;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** One daemon without tokens for all the tests of a class. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class WithOpenDaemon {
  final KafkaSettings kafka = TestBroker.newSettings();
  Daemon daemon;
  Api api;

  @BeforeAll
  void start(@TempDir Path directory) {
    daemon = Served.open(kafka, directory);
    api = Api.of(daemon);
  }

  @AfterAll
  void stop() {
    daemon.close();
  }
}
