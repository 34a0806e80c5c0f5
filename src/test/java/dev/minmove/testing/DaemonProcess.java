package dev.minmove.testing;

import dev.minmove.kafka.broker.Ports;
import dev.minmove.kafka.client.KafkaSettings;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** {@code minmove run} as a child process, which can be started again as the same instance. */
public final class DaemonProcess implements AutoCloseable {
  public static final HttpClient HTTP =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .proxy(HttpClient.Builder.NO_PROXY)
          .build();

  private final Path directory;
  private final Map<String, String> environment;
  private final List<String> arguments = new ArrayList<>();
  private final int port = Ports.free();
  private List<String> launcher = List.of();
  private ChildProcess process;

  /** Prepares a daemon on a free port, with its data under the directory. */
  public DaemonProcess(Path directory, Map<String, String> environment, List<String> flags) {
    this.directory = directory;
    this.environment = environment;
    arguments.addAll(
        List.of("run", "--port", String.valueOf(port), "--data-dir", dataDirectory().toString()));
    arguments.addAll(flags);
  }

  /** Prepares a daemon for the brokers and the topic prefix of the settings. */
  public static DaemonProcess on(KafkaSettings kafka, Path directory, String... flags) {
    return new DaemonProcess(directory, Map.of(), Commands.arguments(kafka, flags));
  }

  /** Has every start go through a command that then becomes the JVM. */
  public DaemonProcess through(List<String> command) {
    launcher = command;
    return this;
  }

  /** Starts it, or starts it again, and returns at once. */
  public DaemonProcess start() {
    close();
    process = ChildProcess.startThrough(launcher, directory, environment, arguments);
    return this;
  }

  public DaemonProcess awaitReady() {
    process.awaitThat("being ready", () -> status("/health/readiness") == 200);
    return this;
  }

  /** The process of the latest start. */
  public ChildProcess process() {
    return process;
  }

  public Path dataDirectory() {
    return directory.resolve("data");
  }

  public int port() {
    return port;
  }

  /** The HTTP status of a GET, or 0 if there is no answer. */
  public int status(String path) {
    try {
      return get(path).statusCode();
    } catch (IOException e) {
      return 0;
    }
  }

  public HttpResponse<String> get(String path) throws IOException {
    URI address = URI.create("http://" + Ports.LOOPBACK + ":" + port + path);
    try {
      return HTTP.send(
          HttpRequest.newBuilder(address).timeout(Duration.ofSeconds(30)).build(),
          HttpResponse.BodyHandlers.ofString());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException(e);
    }
  }

  /** Kills it, if it is running. */
  @Override
  public void close() {
    if (process != null) {
      process.close();
    }
  }
}
