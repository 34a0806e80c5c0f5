package dev.minmove.connect.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.Headers;
import dev.minmove.connect.ConnectionFolder;
import dev.minmove.connect.LocalWebServer;
import dev.minmove.connect.executor.ExecutorRig;
import dev.minmove.fleet.event.Change;
import dev.minmove.solver.Move;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WebhookPlatformTest {
  private static final Move BLOG = new Move("blog", "a", "b", 1, null);

  private final LocalWebServer receiver = new LocalWebServer();
  private ExecutorRig rig;

  @BeforeEach
  void start(@TempDir Path directory) {
    ConnectionFolder folder = new ConnectionFolder(directory);
    folder.write("secret", "hunter2\n");
    String yaml = "fleet: x\nexecutor: {type: webhook, url: '%s/hook/k3y', secretFile: secret}";
    rig =
        new ExecutorRig(folder.connect(yaml.formatted(receiver.url())).fleets().get(0).executor());
  }

  @AfterEach
  void stop() {
    rig.close();
    receiver.close();
  }

  /** The expected value is the test vector of the Standard Webhooks reference libraries. */
  @Test
  void signsAsTheSpecificationSays() {
    assertThat(
            WebhookSignature.of(
                "whsec_MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw",
                "msg_p5jXN8AQM9LWM0D4loKWxJek",
                1614265330,
                "{\"test\": 2432232314}".getBytes(UTF_8)))
        .isEqualTo("v1,g0hM9SsE+OTPJTGt/tmIKtSyZlE3uFJELVlNIOLJ1OE=");
  }

  @Test
  void postsTheMoveSigned() {
    rig.plan(new Move("\"ü\"\n", null, "b", 1, null));

    assertThat(rig.awaitReports(1)).containsExactly(new Change.MoveCompleted("p1", "\"ü\"\n"));
    Headers headers = receiver.calls.get(0).headers();
    String id = headers.getFirst("webhook-id");
    String body = receiver.calls.get(0).body();
    assertThat(body)
        .isEqualTo(
            "{\"fleet\":\"hosting\",\"plan\":\"p1\",\"job\":\"\\\"ü\\\"\\n\",\"from\":null,\"to\":\"b\",\"attempt\":\"%s\"}",
            id);
    long time = Long.parseLong(headers.getFirst("webhook-timestamp"));
    assertThat(headers.getFirst("webhook-signature"))
        .isEqualTo(WebhookSignature.of("hunter2", id, time, body.getBytes(UTF_8)));
  }

  @ParameterizedTest
  @ValueSource(ints = {302, 404, 500})
  void failsOnAnyOtherAnswerWithoutShowingThePath(int status) {
    receiver.reply(status, "");
    rig.plan(BLOG);

    assertThat(rig.awaitReports(1)).containsExactly(new Change.MoveFailed("p1", "blog"));
    assertThat(rig.status().lastError()).contains("HTTP " + status).doesNotContain("k3y");
  }

  @ParameterizedTest
  @ValueSource(ints = {202, 504, 0})
  void waitsForAReportIfTheMoveMayBeRunningAndNeverPostsItAgain(int status) {
    receiver.reply(status, "");
    rig.plan(BLOG, new Move("wiki", "c", "a", 2, null));
    rig.runUntil(() -> !receiver.calls.isEmpty());
    rig.settle();
    rig.crash();
    rig.skip(Duration.ofMinutes(1));
    rig.settle();
    assertThat(receiver.calls).hasSize(1);
    assertThat(rig.reports()).isEmpty();

    receiver.reply(200, "");
    rig.others(null, new Change.MoveCompleted("p1", "blog"));

    assertThat(rig.awaitReports(1)).containsExactly(new Change.MoveCompleted("p1", "wiki"));
    assertThat(receiver.calls).hasSize(2);
  }
}
