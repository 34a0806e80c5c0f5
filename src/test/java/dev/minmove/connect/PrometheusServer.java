package dev.minmove.connect;

import dev.minmove.kafka.broker.Ports;
import dev.minmove.testing.ChildProcess;
import dev.minmove.testing.Programs;
import java.nio.file.Path;
import java.util.List;

/** A real Prometheus, scraping what a test exposes. */
public final class PrometheusServer implements AutoCloseable {
  private final LocalWebServer exporter;
  private final ChildProcess process;
  private final int port = Ports.free();

  public PrometheusServer(Path directory, String scrapeInterval, String metrics) {
    Programs.require("prometheus");
    exporter = new LocalWebServer();
    expose(metrics);
    Path config =
        new ConnectionFolder(directory)
            .write(
                "prometheus.yml",
                """
                global: {scrape_interval: %s}
                scrape_configs: [{job_name: sites, static_configs: [{targets: ['%s']}]}]
                """
                    .formatted(scrapeInterval, exporter.address()));
    process =
        Programs.serve(
            "prometheus",
            directory,
            List.of(
                "--config.file=" + config,
                "--storage.tsdb.path=" + directory.resolve("tsdb"),
                "--web.listen-address=127.0.0.1:" + port));
    // The first scrape has been stored by the time of the second.
    process.awaitThat("two scrapes", () -> exporter.calls.size() >= 2);
  }

  void expose(String metrics) {
    exporter.reply(200, metrics);
  }

  public String url() {
    return "http://127.0.0.1:" + port;
  }

  @Override
  public void close() {
    process.close();
    exporter.close();
  }
}
