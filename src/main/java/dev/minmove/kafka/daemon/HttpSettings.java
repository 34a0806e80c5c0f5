package dev.minmove.kafka.daemon;

import dev.minmove.format.InputException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.UnknownHostException;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/**
 * Where the daemon serves HTTP, and to whom.
 *
 * @param port 0 for any free port
 * @param advertisedAddress where other instances reach this one, as HOST or HOST:PORT; in the bean
 *     it is always HOST:PORT
 * @param allowUnauthenticated lets it listen beyond this machine without a token
 */
public record HttpSettings(
    String host,
    int port,
    @Nullable String advertisedAddress,
    @Nullable String readToken,
    @Nullable String writeToken,
    boolean allowUnauthenticated) {
  public static final String DEFAULT_HOST = "127.0.0.1";

  /** A free port of 127.0.0.1, without tokens. */
  public static final HttpSettings LOCAL =
      new HttpSettings(DEFAULT_HOST, 0, null, null, null, false);

  public HttpSettings {
    if (port < 0 || port > 65_535) {
      throw new InputException("--port is " + port + "; it must be from 0 to 65535");
    }
    if (!resolve(host).isLoopbackAddress()
        && readToken == null
        && writeToken == null
        && !allowUnauthenticated) {
      throw new InputException(
          "--host %s lets other machines in; set MINMOVE_READ_TOKEN and MINMOVE_WRITE_TOKEN, or pass --allow-unauthenticated"
              .formatted(host));
    }
    if (advertisedAddress != null
        && !advertisedAddress.matches("([\\w.-]+|\\[[\\p{XDigit}:.]+])(:\\d{1,5})?")) {
      throw new InputException(
          "--advertised-address is '%s'; it must be HOST or HOST:PORT"
              .formatted(advertisedAddress));
    }
  }

  /** The address of the dashboard, for a browser on this machine. */
  public String url() {
    return "http://"
        + Utils.formatAddress(resolve(host).isAnyLocalAddress() ? DEFAULT_HOST : host, port);
  }

  /** Returns these settings with a port that is free now, and the address to advertise. */
  HttpSettings withFreePort() {
    try (ServerSocket socket = new ServerSocket()) {
      socket.bind(new InetSocketAddress(resolve(host), port));
      int free = socket.getLocalPort();
      return new HttpSettings(
          host, free, advertised(free), readToken, writeToken, allowUnauthenticated);
    } catch (IOException e) {
      throw new InputException(
          "cannot listen on %s (%s); choose another --port or --host"
              .formatted(Utils.formatAddress(host, port), e.getMessage()),
          e);
    }
  }

  /** Shows no token. */
  @Override
  public String toString() {
    return "HTTP on " + Utils.formatAddress(host, port);
  }

  private String advertised(int boundPort) {
    if (advertisedAddress != null) {
      return advertisedAddress.matches(".*:\\d+")
          ? advertisedAddress
          : advertisedAddress + ":" + boundPort;
    }
    return Utils.formatAddress(resolve(host).isAnyLocalAddress() ? ownName() : host, boundPort);
  }

  private static String ownName() {
    try {
      return InetAddress.getLocalHost().getHostName();
    } catch (UnknownHostException e) {
      throw new InputException("this machine's name does not resolve; set --advertised-address", e);
    }
  }

  private static InetAddress resolve(String host) {
    try {
      if (!host.isBlank()) {
        return InetAddress.getByName(host);
      }
      throw new UnknownHostException();
    } catch (UnknownHostException e) {
      throw new InputException("--host '" + host + "' is no known name or address", e);
    }
  }
}
