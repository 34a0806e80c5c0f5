package dev.minmove.web.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.micronaut.http.HttpResponse;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class ConcurrencyLimitTest {
  @Test
  void workBeyondTheLimitIsToldToRetryAndAFailureFreesItsPlace() {
    ConcurrencyLimit gate = new ConcurrencyLimit(1, Duration.ZERO, "searches");

    HttpResponse<byte[]> refusal =
        Errors.response(
            catchThrowableOfType(
                ApiException.class, () -> gate.pass(() -> gate.pass(() -> "second"))));

    assertThat(refusal.code()).isEqualTo(429);
    assertThat(refusal.header("Retry-After")).isEqualTo("1");
    assertThat(gate.pass(() -> "third")).isEqualTo("third");
  }
}
