package dev.minmove.web;

import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.daemon.Daemon;
import dev.minmove.kafka.daemon.DaemonSettings;
import dev.minmove.kafka.daemon.HttpSettings;
import java.nio.file.Path;

/** Daemons in this process, on free ports of 127.0.0.1. */
final class Served {
  static final String READ_TOKEN = "token-that-may-only-read";
  static final String WRITE_TOKEN = "token-that-may-also-write";

  private Served() {}

  static Daemon open(KafkaSettings kafka, Path directory) {
    return ready(DaemonSettings.of(kafka, directory));
  }

  static Daemon withTokens(KafkaSettings kafka, Path directory) {
    HttpSettings http =
        new HttpSettings(HttpSettings.DEFAULT_HOST, 0, null, READ_TOKEN, WRITE_TOKEN, false);
    return ready(DaemonSettings.of(kafka, directory).withHttp(http));
  }

  private static Daemon ready(DaemonSettings settings) {
    Daemon daemon = Daemon.start(settings);
    daemon.awaitReady();
    return daemon;
  }
}
