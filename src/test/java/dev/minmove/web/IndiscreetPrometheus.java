package dev.minmove.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.minmove.connect.ConnectionFile;
import dev.minmove.connect.Connections;
import dev.minmove.kafka.client.KafkaSettings;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** A feed from a stand-in that refuses every query until it is mended, and quotes the token. */
final class IndiscreetPrometheus implements AutoCloseable {
  static final String TOKEN = "never-show-this-token";

  private final HttpServer server;
  private final Connections connections;
  private volatile boolean mended;

  IndiscreetPrometheus(String fleet, KafkaSettings kafka, Path directory) throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/", this::answer);
    server.start();
    Files.writeString(directory.resolve("token"), TOKEN);
    Path file =
        Files.writeString(
            directory.resolve("connect.yaml"),
            """
            fleet: %s
            feeds:
              - type: prometheus
                url: http://127.0.0.1:%d
                tokenFile: token
                every: 1s
                jobLabel: site
                queries: {cpu: site_cpu}
            """
                .formatted(fleet, server.getAddress().getPort()));
    connections = Connections.start(ConnectionFile.read(file, Map.of()), kafka, null);
  }

  void mend() {
    mended = true;
  }

  @Override
  public void close() {
    connections.close();
    server.stop(0);
  }

  private void answer(HttpExchange exchange) throws IOException {
    boolean works = mended;
    String body =
        works
            ? """
              {"status": "success", "data": {"resultType": "vector",
               "result": [{"metric": {"site": "small"}, "value": [%d, "2"]}]}}
              """
                .formatted(System.currentTimeMillis() / 1000)
            : """
              {"status": "error", "errorType": "bad_data", "error": "<u>no rights</u> for %s"}
              """
                .formatted(exchange.getRequestHeaders().getFirst("Authorization"));
    byte[] bytes = body.getBytes(UTF_8);
    try (exchange) {
      exchange.sendResponseHeaders(works ? 200 : 400, bytes.length);
      exchange.getResponseBody().write(bytes);
    }
  }
}
