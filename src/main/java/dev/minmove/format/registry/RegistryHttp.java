package dev.minmove.format.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.minmove.format.InputException;
import dev.minmove.format.json.Json;
import dev.minmove.format.value.Durations;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Base64;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Requests to a registry. Neither credentials nor the text of an answer ever reach a message. */
final class RegistryHttp {
  private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";

  /** Short, because a stream thread waits here inside a transaction. */
  private static final Duration TIMEOUT = Duration.ofSeconds(5);

  /** An answer; its body is a missing node if it was not JSON. */
  record RegistryReply(int status, JsonNode body) {
    int errorCode() {
      return body.path("error_code").asInt();
    }
  }

  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(TIMEOUT).build();
  private final String address;
  private final @Nullable String authorization;

  RegistryHttp(String url, @Nullable String userAndPassword, @Nullable String token) {
    URI uri = parse(url.strip());
    String authority = uri.getRawAuthority();
    address =
        uri.getScheme()
            + "://"
            + authority.substring(authority.lastIndexOf('@') + 1)
            + uri.getRawPath().replaceAll("/+$", "");
    String basic = userAndPassword != null ? userAndPassword.strip() : uri.getUserInfo();
    if (basic != null && token != null) {
      throw new InputException("give the schema registry a user and password or a token, not both");
    }
    if (token != null && !token.strip().matches("[!-~]+")) {
      throw new InputException(
          "the schema registry's token is empty or holds spaces or odd characters");
    }
    if (token != null) {
      authorization = "Bearer " + token.strip();
    } else {
      authorization =
          basic == null
              ? null
              : "Basic " + Base64.getEncoder().encodeToString(basic.getBytes(UTF_8));
    }
  }

  private static URI parse(String url) {
    InputException invalid =
        new InputException(
            "the schema registry's URL must look like http://host:8081 or https://host");
    try {
      URI uri = new URI(url);
      if (uri.getHost() == null || !String.valueOf(uri.getScheme()).matches("(?i)https?")) {
        throw invalid;
      }
      return uri;
    } catch (URISyntaxException quotesThePassword) {
      throw invalid;
    }
  }

  String address() {
    return address;
  }

  /** Sends a GET, or a POST if there is a body. */
  RegistryReply send(String path, byte @Nullable [] body) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(address + path))
            .header("Accept", MEDIA_TYPE + ", application/json");
    if (authorization != null) {
      request.header("Authorization", authorization);
    }
    if (body != null) {
      request.header("Content-Type", MEDIA_TYPE).POST(HttpRequest.BodyPublishers.ofByteArray(body));
    }
    // A request's own timeout ends with the headers, and would let a stalled body hang for ever.
    Future<HttpResponse<byte[]>> pending =
        client.sendAsync(request.build(), HttpResponse.BodyHandlers.ofByteArray());
    try {
      HttpResponse<byte[]> response = pending.get(TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
      return new RegistryReply(response.statusCode(), json(response.body()));
    } catch (ExecutionException e) {
      throw unavailable(
          "cannot be reached (" + requireNonNull(e.getCause()).getClass().getSimpleName() + ")");
    } catch (TimeoutException e) {
      throw unavailable("gave no answer within " + Durations.format(TIMEOUT));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw unavailable("was not waited for, as the thread was interrupted");
    } finally {
      pending.cancel(true);
    }
  }

  /** Returns a field of a successful answer. */
  JsonNode require(RegistryReply answer, String field, Predicate<JsonNode> valid) {
    if (answer.status == 200 && valid.test(answer.body.path(field))) {
      return answer.body.get(field);
    }
    String hint =
        switch (answer.status) {
          case 401, 403 -> "; check the credentials and their rights";
          case 409 -> "; the subject holds a schema that minmove's is not compatible with";
          case 200, 301, 302, 307, 308, 404 -> "; is this the URL of a schema registry?";
          default -> "";
        };
    String code = answer.errorCode() == 0 ? "" : " (error " + answer.errorCode() + ")";
    throw unavailable("answered HTTP " + answer.status + code + hint);
  }

  private static JsonNode json(byte[] body) {
    try {
      return Json.parse(body);
    } catch (InputException e) {
      return JsonNodeFactory.instance.missingNode();
    }
  }

  private RegistryUnavailableException unavailable(String what) {
    return new RegistryUnavailableException("the schema registry at " + address + " " + what);
  }
}
