package dev.minmove.connect;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;

/** An HTTP server on 127.0.0.1 that answers as a test says. */
public final class LocalWebServer implements AutoCloseable {
  public record Call(Headers headers, String body) {}

  /** A status of 0 hangs up without an answer. */
  public record Reply(int status, String body) {}

  public final List<Call> calls = new CopyOnWriteArrayList<>();
  private final HttpServer server;
  private volatile Function<Call, Reply> replies = call -> new Reply(200, "");

  public LocalWebServer() {
    try {
      server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    server.createContext(
        "/",
        exchange -> {
          try (exchange) {
            String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
            Call call = new Call(exchange.getRequestHeaders(), body);
            calls.add(call);
            Reply reply = replies.apply(call);
            if (reply.status() != 0) {
              byte[] bytes = reply.body().getBytes(UTF_8);
              exchange.getResponseHeaders().add("Content-Type", "text/plain; version=0.0.4");
              exchange.sendResponseHeaders(reply.status(), bytes.length == 0 ? -1 : bytes.length);
              exchange.getResponseBody().write(bytes);
            }
          }
        });
    server.start();
  }

  public void reply(int status, String body) {
    replies = call -> new Reply(status, body);
  }

  public void reply(Function<Call, Reply> byCall) {
    replies = byCall;
  }

  public String address() {
    return "127.0.0.1:" + server.getAddress().getPort();
  }

  public String url() {
    return "http://" + address();
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
