package dev.minmove.connect.proxmox;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.minmove.connect.PlatformException;
import dev.minmove.connect.http.HttpEndpoint;
import dev.minmove.connect.http.HttpEndpoint.HttpAnswer;
import dev.minmove.connect.settings.Secret;
import dev.minmove.connect.settings.Section;
import dev.minmove.format.Text;
import dev.minmove.format.platform.proxmox.ProxmoxGuest;
import java.net.http.HttpRequest;
import java.util.Map;

/** The HTTP API of a cluster, asked with a token. Any thread may call it. */
final class ProxmoxApi {
  private static final String ROOT = "/api2/json";
  private static final String SCHEME = "PVEAPIToken=";
  private static final int MAX_REASON = 300;

  /** An answer of any status to one request. */
  record ProxmoxReply(String request, HttpAnswer answer) {
    boolean isOk() {
      return answer.status() == 200;
    }

    /** Proxmox answers 501 for a path that its version lacks. */
    boolean isUnsupported() {
      return answer.status() == 501 || answer.status() == 404;
    }

    boolean isForbidden() {
      return answer.status() == 403;
    }

    /** The node that was asked passed the request on, and lost track of it. */
    boolean isLostOnTheWay() {
      return answer.status() == 502 || answer.status() == 504 || answer.status() >= 596;
    }

    JsonNode data() {
      if (!isOk()) {
        throw failure();
      }
      return answer.json().path("data");
    }

    JsonNode rows() {
      JsonNode data = data();
      if (!data.isArray()) {
        throw new PlatformException("Proxmox answered " + request + " with no list; check the url");
      }
      return data;
    }

    PlatformException failure() {
      String hint =
          switch (answer.status()) {
            case 401 -> "; the token must be valid, and written as USER@REALM!TOKENID=SECRET";
            case 403 -> "; give the token that right";
            case 595 -> "; the node that was asked cannot reach the one that is meant";
            default -> "";
          };
      return new PlatformException(
          "Proxmox answered " + request + " with HTTP " + answer.status() + reason() + hint);
    }

    /** Older versions give the reason only in the status line, which the JDK does not show. */
    private String reason() {
      JsonNode body;
      try {
        body = answer.json();
      } catch (PlatformException notJson) {
        body = MissingNode.getInstance();
      }
      String said = (body.path("message").asText().strip() + " " + body.path("errors")).strip();
      said = said.substring(0, Math.min(said.length(), MAX_REASON));
      return said.isEmpty() ? "" : " (" + Text.printable(said) + ")";
    }
  }

  private final HttpEndpoint endpoint;
  private final Secret token;
  private final String root;

  /** Reads the address and the token, and refuses any field that has not been read before. */
  ProxmoxApi(Section section) {
    endpoint = new HttpEndpoint(section);
    section.allow("type", "tokenFile", "tokenEnv");
    token = section.secret("token");
    root = endpoint.url().getPath().matches(".*" + ROOT + "/*") ? "" : ROOT;
  }

  static String nodePath(String node) {
    return "/nodes/" + HttpEndpoint.encode(node);
  }

  static String migratePath(ProxmoxGuest guest) {
    return nodePath(guest.node()) + "/" + guest.type() + "/" + guest.id() + "/migrate";
  }

  ProxmoxReply get(String path) throws InterruptedException {
    return send("GET " + path, endpoint.request(root + path));
  }

  ProxmoxReply post(String path, Map<String, String> form) throws InterruptedException {
    return send("POST " + path, endpoint.post(root + path, form));
  }

  private ProxmoxReply send(String name, HttpRequest.Builder request) throws InterruptedException {
    String value = token.value();
    if (value.chars().anyMatch(c -> c > 0xff)) {
      throw new PlatformException(token + " holds characters that no token has");
    }
    request.header("Authorization", value.startsWith(SCHEME) ? value : SCHEME + value);
    return new ProxmoxReply(name, endpoint.send(request));
  }
}
