package dev.minmove.kafka.client;

import dev.minmove.format.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.SslAuthenticationException;
import org.apache.kafka.common.errors.TimeoutException;

/** Turns what Kafka's clients throw into one line that holds no secret. */
public final class Failures {
  private Failures() {}

  /**
   * Explains a failure.
   *
   * @param attempt what failed, to follow "cannot": {@code "read minmove.plans"}
   */
  public static BrokerException explain(KafkaSettings settings, String attempt, Throwable failure) {
    return new BrokerException(
        "cannot %s at %s: %s"
            .formatted(attempt, settings.bootstrapServers(), reason(settings, failure)),
        Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
            .anyMatch(AuthorizationException.class::isInstance));
  }

  private static String reason(KafkaSettings settings, Throwable failure) {
    List<Throwable> chain = new ArrayList<>();
    for (Throwable link = failure; link != null; link = link.getCause()) {
      chain.add(link);
    }
    String detail = detail(settings, chain.get(chain.size() - 1));
    for (Throwable link : chain) {
      if (isFromJaasParser(link)) {
        // The parser quotes the word that it stumbled on, which may be a piece of the password.
        return "sasl.jaas.config is malformed; it should read like"
            + " 'LOGIN_MODULE required username=\"NAME\" password=\"SECRET\";'";
      } else if (link instanceof SslAuthenticationException) {
        return "the TLS handshake failed (%s); check the ssl.truststore and ssl.keystore properties and the broker's host name"
            .formatted(detail);
      } else if (link instanceof AuthenticationException) {
        return "authentication failed (%s); check sasl.mechanism and sasl.jaas.config"
            .formatted(detail);
      } else if (link instanceof AuthorizationException) {
        return "not authorized (%s); docs/operations.md lists the ACLs".formatted(detail);
      } else if (link instanceof TimeoutException) {
        return "Kafka did not answer in time (%s)".formatted(detail);
      }
    }
    return chain.stream()
        .filter(link -> !isMereWrapper(link))
        .map(link -> detail(settings, link))
        .distinct()
        .collect(Collectors.joining(": "));
  }

  private static boolean isMereWrapper(Throwable link) {
    Throwable cause = link.getCause();
    String message = link.getMessage();
    return cause != null
        && (message == null
            || message.equals(cause.toString())
            || message.startsWith("Failed to create new")
            || message.startsWith("Failed to construct"));
  }

  private static boolean isFromJaasParser(Throwable failure) {
    return Arrays.stream(failure.getStackTrace())
        .anyMatch(frame -> frame.getClassName().endsWith(".security.JaasConfig"));
  }

  private static String detail(KafkaSettings settings, Throwable failure) {
    String text =
        failure.getMessage() == null ? failure.getClass().getSimpleName() : failure.getMessage();
    for (String secret : settings.secrets()) {
      text = text.replace(secret, "[hidden]");
    }
    // Later lines repeat the cause, or are its stack trace.
    return Text.printable(text.strip().lines().findFirst().orElse("").replaceFirst("[.:]$", ""));
  }
}
