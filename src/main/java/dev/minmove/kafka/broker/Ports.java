package dev.minmove.kafka.broker;

import dev.minmove.format.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.HashSet;
import java.util.Set;

/** TCP ports on 127.0.0.1. */
public final class Ports {
  public static final String LOOPBACK = "127.0.0.1";

  /** A port stays free until its server starts, so the system may offer it again meanwhile. */
  private static final Set<Integer> HANDED_OUT = new HashSet<>();

  private Ports() {}

  /** Returns a port that is free now, and that no earlier call has returned. */
  public static synchronized int free() {
    try {
      int port;
      do {
        port = bindBriefly(0);
      } while (!HANDED_OUT.add(port));
      return port;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static void requireFree(int port) {
    try {
      bindBriefly(port);
    } catch (IOException | IllegalArgumentException e) {
      throw new InputException(
          "the embedded broker cannot listen on %s:%s (%s); choose another --kafka-port, or name a running broker with --bootstrap-servers"
              .formatted(LOOPBACK, port, e.getMessage()),
          e);
    }
  }

  private static int bindBriefly(int port) throws IOException {
    try (ServerSocket socket = new ServerSocket()) {
      socket.bind(new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port));
      return socket.getLocalPort();
    }
  }
}
