package dev.minmove.connect.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import dev.minmove.connect.PlatformException;
import dev.minmove.connect.settings.Section;
import dev.minmove.format.InputException;
import dev.minmove.format.json.Json;
import dev.minmove.format.value.Durations;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpConnectTimeoutException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLHandshakeException;

/**
 * A platform's HTTP address. No redirect is followed, and messages name only the host, as a path
 * may hold a key. Any thread may call it.
 */
public final class HttpEndpoint {
  private static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(30);
  private static final int MAX_ANSWER_BYTES = 256 << 20;

  /** An answer of any status. */
  @SuppressWarnings("ArrayRecordComponent") // Large, and never compared.
  public record HttpAnswer(int status, byte[] body) {
    /** Returns the body as JSON, or throws {@link PlatformException}. */
    public JsonNode json() {
      try {
        return Json.parse(body);
      } catch (InputException e) {
        throw new PlatformException(
            "the answer (HTTP " + status + ") is not JSON, or was cut short; check the url", e);
      }
    }
  }

  /** The request may have arrived, but no whole answer did. */
  public static boolean mayHaveArrived(PlatformException failure) {
    Throwable cause = failure.getCause();
    return (cause instanceof IOException || cause instanceof TimeoutException)
        && !(cause instanceof ConnectException
            || cause instanceof HttpConnectTimeoutException
            || cause instanceof SSLHandshakeException);
  }

  private final URI url;
  private final Duration timeout;
  private final HttpClient client;

  /**
   * Reads the fields {@code url}, {@code caFile}, {@code fingerprint} and {@code requestTimeout}.
   * Call it before {@link Section#allow}, which then knows them.
   */
  public HttpEndpoint(Section section) {
    url = section.value("url", HttpEndpoint::parse);
    timeout = section.duration("requestTimeout", DEFAULT_TIMEOUT);
    HttpClient.Builder builder =
        HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(timeout);
    SSLContext trust = ServerTrust.read(section);
    if (trust != null) {
      if (!url.getScheme().equalsIgnoreCase("https")) {
        throw section.fault("url", "must start with https:// for a certificate to be checked");
      }
      builder.sslContext(trust);
    }
    client = builder.build();
  }

  public URI url() {
    return url;
  }

  /** Returns how long a request may take, unless it is given a time of its own. */
  public Duration timeout() {
    return timeout;
  }

  /**
   * Starts a GET of a path below the URL, or of the URL itself if the path is empty.
   *
   * @param path starts with a slash; pass users' text in it through {@link #encode}
   */
  public HttpRequest.Builder request(String path) {
    if (path.isEmpty()) {
      return HttpRequest.newBuilder(url);
    }
    String query =
        url.getRawQuery() == null ? "" : (path.contains("?") ? "&" : "?") + url.getRawQuery();
    return HttpRequest.newBuilder(
        URI.create(this + url.getRawPath().replaceAll("/+$", "") + path + query));
  }

  /** Starts a POST of a form. */
  public HttpRequest.Builder post(String path, Map<String, String> form) {
    String body =
        new TreeMap<>(form)
            .entrySet().stream()
                .map(field -> encode(field.getKey()) + "=" + encode(field.getValue()))
                .collect(joining("&"));
    return request(path)
        .header("Content-Type", "application/x-www-form-urlencoded")
        .POST(HttpRequest.BodyPublishers.ofString(body));
  }

  /** Returns text as one segment of a path, or one value of a query. */
  public static String encode(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }

  /**
   * Sends a request, and waits for all of its answer.
   *
   * @throws PlatformException if none comes
   */
  public HttpAnswer send(HttpRequest.Builder request) throws InterruptedException {
    return send(request, timeout);
  }

  /** Like {@link #send(HttpRequest.Builder)}, with another limit on the whole exchange. */
  public HttpAnswer send(HttpRequest.Builder request, Duration limit) throws InterruptedException {
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    CompletableFuture<Integer> status = new CompletableFuture<>();
    // A request's own timeout ends with the headers, and would let a stalled body hang for ever.
    CompletableFuture<HttpResponse<Void>> exchange =
        client.sendAsync(
            request.build(),
            HttpResponse.BodyHandlers.ofByteArrayConsumer(
                chunk -> chunk.ifPresent(bytes -> collect(bytes, body, status))));
    var unused =
        exchange.whenComplete(
            (response, failure) -> {
              if (failure == null) {
                status.complete(response.statusCode());
              } else {
                status.completeExceptionally(failure);
              }
            });
    try {
      return new HttpAnswer(
          status.get(limit.toMillis(), TimeUnit.MILLISECONDS), body.toByteArray());
    } catch (ExecutionException e) {
      throw explain(Objects.requireNonNullElse(e.getCause(), e));
    } catch (TimeoutException e) {
      throw new PlatformException(this + " gave no answer within " + Durations.format(limit), e);
    } finally {
      exchange.cancel(true);
    }
  }

  /** Returns the scheme, host and port. */
  @Override
  public String toString() {
    return url.getScheme() + "://" + url.getRawAuthority();
  }

  private static void collect(
      byte[] bytes, ByteArrayOutputStream body, CompletableFuture<Integer> status) {
    if (body.size() + bytes.length > MAX_ANSWER_BYTES) {
      status.completeExceptionally(
          new IOException("its answer is over " + (MAX_ANSWER_BYTES >> 20) + " MiB"));
    } else {
      body.writeBytes(bytes);
    }
  }

  private PlatformException explain(Throwable failure) {
    String what;
    if (failure instanceof SSLHandshakeException) {
      what =
          " is not trusted ("
              + failure.getMessage()
              + "); for a certificate of your own, set caFile or fingerprint";
    } else if (failure instanceof ConnectException
        || failure instanceof HttpConnectTimeoutException) {
      what = " cannot be reached; check the url, and that it is running";
    } else {
      what = " gave no whole answer (" + failure.getMessage() + ")";
    }
    return new PlatformException(this + what, failure);
  }

  /** No message quotes the text, which may hold a password. */
  private static URI parse(String text) {
    InputException invalid = new InputException("must look like https://host:port or http://host");
    try {
      URI uri = new URI(text.strip());
      if (uri.getRawUserInfo() != null) {
        throw new InputException("must hold no password; secrets come from files or variables");
      }
      if (uri.getHost() == null
          || uri.getPort() > 65_535
          || !String.valueOf(uri.getScheme()).matches("(?i)https?")) {
        throw invalid;
      }
      return uri;
    } catch (URISyntaxException quotesTheText) {
      throw invalid;
    }
  }
}
