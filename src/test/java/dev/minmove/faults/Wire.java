package dev.minmove.faults;

import dev.minmove.kafka.broker.Ports;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.common.utils.KafkaThread;
import org.apache.kafka.common.utils.Utils;

/** A relay between two ports of 127.0.0.1, which can be cut in the two ways that networks are. */
final class Wire implements AutoCloseable {
  private final ServerSocket entrance = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
  private final int target;
  private volatile boolean refusing;
  private volatile boolean silent;

  Wire(int target) throws IOException {
    this.target = target;
    KafkaThread.daemon("wire", this::accept).start();
  }

  String address() {
    return Ports.LOOPBACK + ":" + entrance.getLocalPort();
  }

  /** Closes every connection, and each new one. */
  void sever() {
    refusing = true;
    closeAll();
  }

  /** Keeps the connections open and passes nothing on, so neither end knows what got through. */
  void silence() {
    silent = true;
  }

  /** What was held back by {@link #silence} arrives now, however late. */
  void mend() {
    refusing = false;
    silent = false;
  }

  @Override
  public void close() throws IOException {
    entrance.close();
    silent = false;
    closeAll();
  }

  private void accept() {
    while (!entrance.isClosed()) {
      try {
        Socket client = entrance.accept();
        if (refusing) {
          client.close();
          continue;
        }
        sockets.add(client);
        Socket server = new Socket(InetAddress.getLoopbackAddress(), target);
        sockets.add(server);
        KafkaThread.daemon("wire-in", () -> relay(client, server)).start();
        KafkaThread.daemon("wire-out", () -> relay(server, client)).start();
      } catch (IOException closed) {
        closeAll();
      }
    }
  }

  private void relay(Socket from, Socket to) {
    byte[] buffer = new byte[1 << 16];
    try (from;
        to) {
      to.setTcpNoDelay(true);
      for (int length; (length = from.getInputStream().read(buffer)) >= 0; ) {
        while (silent) {
          LockSupport.parkNanos(10_000_000);
        }
        to.getOutputStream().write(buffer, 0, length);
      }
    } catch (IOException cut) {
      // The two ends find out by themselves.
    } finally {
      sockets.removeAll(List.of(from, to));
    }
  }

  private void closeAll() {
    sockets.forEach(socket -> Utils.closeQuietly(socket, "a connection"));
  }
}
