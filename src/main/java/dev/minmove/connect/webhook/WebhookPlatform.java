package dev.minmove.connect.webhook;

import dev.minmove.connect.PlatformException;
import dev.minmove.connect.executor.MoveRequest;
import dev.minmove.connect.executor.Platform;
import dev.minmove.connect.executor.Whereabouts;
import dev.minmove.connect.http.HttpEndpoint;
import dev.minmove.connect.settings.Secret;
import dev.minmove.connect.settings.Section;
import dev.minmove.format.json.Json;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes a move by one POST, which is never sent twice. */
public final class WebhookPlatform implements Platform {
  private static final Logger LOG = LoggerFactory.getLogger(WebhookPlatform.class);

  private final HttpEndpoint endpoint;
  private final @Nullable Secret secret;

  public WebhookPlatform(Section section) {
    endpoint = new HttpEndpoint(section);
    section.allow("secretFile", "secretEnv");
    secret = section.optionalSecret("secret");
    try {
      if (secret != null) {
        var unused = WebhookSignature.key(secret.value());
      }
    } catch (PlatformException e) {
      throw section.fault(String.valueOf(e.getMessage()));
    }
  }

  @Override
  public Stopping stopping(MoveRequest order) {
    return Stopping.NEVER;
  }

  @Override
  public Whereabouts locate(MoveRequest order) {
    return new Whereabouts.Unseen();
  }

  @Override
  public Handling move(MoveRequest order) throws InterruptedException {
    int status;
    try {
      // The receiver may answer only once the job has moved.
      Duration left = Duration.between(Instant.now(), order.deadline());
      status = endpoint.send(request(order), left).status();
    } catch (PlatformException e) {
      if (!HttpEndpoint.mayHaveArrived(e)) {
        throw e;
      }
      return awaitReport(String.valueOf(e.getMessage()));
    }
    return switch (status) {
      case 200, 204 -> Handling.DONE;
      case 202 -> Handling.HANDED_OVER;
      case 504 -> awaitReport("a proxy before " + endpoint + " gave up waiting");
      default ->
          throw new PlatformException(
              "%s answered HTTP %d; 200 means that the job has moved, and 202 that it will"
                  .formatted(endpoint, status));
    };
  }

  /** The receiver may have the call, and may yet report. */
  @Override
  public Aftermath aftermath(MoveRequest order) {
    return Aftermath.UNKNOWN;
  }

  private static Handling awaitReport(String why) {
    LOG.warn("The move may be running, so waiting for its report until its timeout: {}", why);
    return Handling.HANDED_OVER;
  }

  private HttpRequest.Builder request(MoveRequest order) {
    byte[] body =
        Json.bytes(
            out -> {
              out.writeStartObject();
              out.writeStringField("fleet", order.fleet());
              out.writeStringField("plan", order.plan());
              out.writeStringField("job", order.job());
              out.writeStringField("from", order.from());
              out.writeStringField("to", order.to());
              out.writeStringField("attempt", order.attempt());
              out.writeEndObject();
            });
    long now = Instant.now().getEpochSecond();
    HttpRequest.Builder request =
        endpoint
            .request("")
            .header("Content-Type", "application/json")
            .header("webhook-id", order.attempt())
            .header("webhook-timestamp", Long.toString(now))
            .POST(HttpRequest.BodyPublishers.ofByteArray(body));
    if (secret == null) {
      LOG.warn("The call to {} is not signed; give the webhook a secretFile", endpoint);
      return request;
    }
    return request.header(
        "webhook-signature", WebhookSignature.of(secret.value(), order.attempt(), now, body));
  }
}
