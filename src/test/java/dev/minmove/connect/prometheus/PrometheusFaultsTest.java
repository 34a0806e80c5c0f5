package dev.minmove.connect.prometheus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.minmove.connect.ConnectionFolder;
import dev.minmove.connect.LocalWebServer;
import dev.minmove.connect.PlatformException;
import dev.minmove.connect.feed.Feed;
import dev.minmove.connect.feed.Observation.LoadsOnly;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Answers that a healthy Prometheus cannot be made to give: those of proxies and of Thanos. */
class PrometheusFaultsTest {
  private static final String WHOLE =
      """
      {"status":"success","data":{"resultType":"vector","result":[\
      {"metric":{"site":"blog"},"value":[1700000000,"%s"]}]}}""";

  private final LocalWebServer server = new LocalWebServer();
  @TempDir Path directory;

  @AfterEach
  void stop() {
    server.close();
  }

  @Test
  void takesNoAnswerThatIsCutAnywhere() {
    Feed feed = feed("");
    String whole = WHOLE.formatted(1);
    for (int length = 0; length < whole.length(); length += 3) {
      server.reply(200, whole.substring(0, length));
      assertThatThrownBy(feed::observe).hasMessageContaining("cut short");
    }
  }

  @ParameterizedTest
  @CsvSource({"warnings, '[\"store down\"]'", "isPartial, true"})
  void takesNoAnswerThatSaysItIsPartial(String field, String value) {
    server.reply(200, WHOLE.formatted(1).replaceFirst("}$", ",\"" + field + "\":" + value + "}"));

    assertThatThrownBy(feed("")::observe).hasMessageContaining("may be partial");
  }

  @ParameterizedTest
  @CsvSource({"401, check the token", "502, HTTP 502", "200, not from Prometheus", "0, no whole"})
  void namesTheCauseOfAFailure(int status, String cause) {
    server.reply(status, "<html>Sign in</html>");

    assertThatThrownBy(feed("")::observe)
        .isInstanceOf(PlatformException.class)
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource({
    "0.30000000000000004, 300",
    "0.0004, 1",
    "-0, 0",
    "1.5e-03, 2",
    "68719476736, 68719476736000",
    "1.2e+12, 1200000000000000"
  })
  void roundsALoadUpToThousandths(String value, long thousandths) throws Exception {
    server.reply(200, WHOLE.formatted(value));

    assertThat(((LoadsOnly) feed("").observe()).loads().get(0).load().thousandths("cpu"))
        .isEqualTo(thousandths);
  }

  @ParameterizedTest
  @CsvSource({
    "', tokenEnv: SECRET', Bearer open sesame",
    "', username: Aladdin, passwordEnv: SECRET', Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ=="
  })
  void signsIn(String fields, String header) throws Exception {
    server.reply(200, WHOLE.formatted(1));
    feed(fields).observe();

    assertThat(server.calls.get(0).headers().getFirst("Authorization")).isEqualTo(header);
  }

  private Feed feed(String more) {
    String yaml =
        "fleet: x\nfeeds: [{type: prometheus, url: '%s', jobLabel: site, queries: {cpu: up}%s}]";
    return new ConnectionFolder(directory)
        .connect(yaml.formatted(server.url(), more), Map.of("SECRET", "open sesame"))
        .fleets()
        .get(0)
        .feeds()
        .get(0)
        .feed();
  }
}
