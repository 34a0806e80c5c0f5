package dev.minmove.connect.proxmox;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.minmove.connect.settings.Section;
import dev.minmove.connect.settings.SettingsFile;
import dev.minmove.format.json.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** The HTTP side of a {@link SimulatedCluster}, on 127.0.0.1, with the faults of a network. */
final class ProxmoxStandIn implements AutoCloseable {
  static final String TOKEN = "minmove@pve!balance=6f1d0c52-7a41-4d0e-9b1c-3e5a8f2b7c90";

  /** In place of a status: the request takes effect, and the connection is closed. */
  static final int NO_ANSWER = -1;

  /** In place of a status: only half of the answer is sent. */
  static final int CUT_SHORT = -2;

  /** What pveproxy answers when the node to which it passed a request is slow. */
  static final int PROXY_TIMEOUT = 596;

  final SimulatedCluster cluster = new SimulatedCluster();

  /** Every POST that arrived, as its path and its form. */
  final List<String> posts = new CopyOnWriteArrayList<>();

  private final Map<String, List<Integer>> faults = new ConcurrentHashMap<>();
  private final HttpServer server;
  private final Path directory;

  ProxmoxStandIn(Path directory) {
    this.directory = directory;
    try {
      Files.writeString(directory.resolve("token"), TOKEN + "\n");
      server =
          HttpServer.create(
              new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0), 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    server.createContext("/api2/json/", this::handle);
    server.start();
  }

  /** Spoils the next requests whose method and path match. */
  void fail(String pattern, Integer... statuses) {
    faults.put(pattern, new CopyOnWriteArrayList<>(Arrays.asList(statuses)));
  }

  /** The fields of a feed or executor for this cluster, as one line of YAML. */
  String fields() {
    return "type: proxmox, url: 'http://127.0.0.1:%s', tokenFile: token"
        .formatted(server.getAddress().getPort());
  }

  Section section(String moreFields) {
    try {
      Path file =
          Files.writeString(
              directory.resolve("section.yaml"), "{" + fields() + ", " + moreFields + "}");
      return new SettingsFile(file, Map.of()).documents().get(0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      String request =
          exchange.getRequestMethod()
              + " "
              + exchange.getRequestURI().getPath().substring("/api2/json".length());
      Map<String, String> parameters = new TreeMap<>();
      addForm(exchange.getRequestURI().getRawQuery(), parameters);
      addForm(new String(exchange.getRequestBody().readAllBytes(), UTF_8), parameters);
      if (!("PVEAPIToken=" + TOKEN)
          .equals(exchange.getRequestHeaders().getFirst("Authorization"))) {
        exchange.sendResponseHeaders(401, -1);
        return;
      }
      if (request.startsWith("POST")) {
        posts.add(request.substring("POST ".length()) + " " + parameters);
      }
      answer(exchange, request, parameters, nextFault(request));
    }
  }

  private void answer(
      HttpExchange exchange, String request, Map<String, String> parameters, int fault)
      throws IOException {
    Map<String, Object> body = new HashMap<>();
    body.put("data", null);
    int status = fault > 0 ? fault : 200;
    try {
      if (fault <= 0 || fault == PROXY_TIMEOUT) {
        Object data = cluster.answer(request, parameters);
        body.put("data", status == 200 ? data : null);
      }
    } catch (SimulatedCluster.ApiError e) {
      status = e.status;
      body.put("message", e.getMessage() + "\n");
    }
    if (fault != NO_ANSWER) {
      byte[] bytes = Json.bytesOf(Json.treeOf(body));
      int length = fault == CUT_SHORT ? bytes.length / 2 : bytes.length;
      exchange.getResponseHeaders().add("Connection", "close");
      exchange.sendResponseHeaders(status, length);
      exchange.getResponseBody().write(bytes, 0, length);
    }
  }

  private int nextFault(String request) {
    for (String pattern : new ArrayList<>(faults.keySet())) {
      if (request.matches(pattern) && !faults.get(pattern).isEmpty()) {
        return faults.get(pattern).remove(0);
      }
    }
    return 0;
  }

  private static void addForm(String form, Map<String, String> parameters) {
    if (form != null && !form.isEmpty()) {
      for (String field : form.split("&", -1)) {
        String[] parts = field.split("=", 2);
        parameters.put(URLDecoder.decode(parts[0], UTF_8), URLDecoder.decode(parts[1], UTF_8));
      }
    }
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
