package dev.minmove.kafka.daemon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.minmove.fleet.event.Limits;
import dev.minmove.format.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingsTest {
  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource({
    "transaction.timeout.ms, 10000, at least 15020",
    "producer.transaction.timeout.ms, 15019, at least 15020",
    "commit.interval.ms, 20000, at least 35000",
    "main.consumer.max.poll.interval.ms, 20000, at least 30000",
    "max.request.size, 100000, at least 1048576",
    "max.poll.interval.ms, soon, whole number",
    "processing.guarantee, at_least_once, guarantees",
    "consumer.group.instance.id, a, --instance-id",
  })
  void refusesAKafkaPropertyThatCouldBreakAGuarantee(String name, String value, String advice) {
    assertThatThrownBy(() -> StreamProperties.check(Map.of(name, value), Limits.MAX_TIME_LIMIT))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(advice);
  }

  @Test
  void theDefaultsAllowForTheLongestSearch() {
    assertThatCode(() -> StreamProperties.check(Map.of(), Limits.MAX_TIME_LIMIT))
        .doesNotThrowAnyException();
  }

  @Test
  void listensBeyondThisMachineOnlyWithATokenOrWhenToldOutright() {
    assertThatThrownBy(() -> new HttpSettings("0.0.0.0", 80, null, null, null, false))
        .hasMessageContaining("--allow-unauthenticated");
    assertThat(new HttpSettings("0.0.0.0", 80, null, null, null, true).url())
        .isEqualTo("http://127.0.0.1:80");
    assertThat(new HttpSettings("0.0.0.0", 80, null, "s3cret", "s3cret", false).toString())
        .doesNotContain("s3cret");
  }

  @Test
  void advertisesThePortInUseUnlessAnotherIsNamed() {
    HttpSettings named = advertising("pod-0.minmove");

    assertThat(named.advertisedAddress()).isEqualTo("pod-0.minmove:" + named.port());
    assertThat(advertising("[::1]:81").advertisedAddress()).isEqualTo("[::1]:81");
    assertThat(advertising(null).advertisedAddress()).matches("127.0.0.1:[1-9]\\d+");
    assertThatThrownBy(() -> advertising("http://pod")).hasMessageContaining("HOST:PORT");
  }

  @Test
  void aDataDirectoryServesOneDaemonAtATimeAndKeepsItsId() {
    String id;
    try (DataDirectory first = DataDirectory.open(directory)) {
      id = first.instanceId();
      assertThatThrownBy(() -> DataDirectory.open(directory)).hasMessageContaining("in use");
    }
    try (DataDirectory second = DataDirectory.open(directory)) {
      assertThat(second.instanceId()).isEqualTo(id);
    }
  }

  @Test
  void refusesADataDirectoryOfALaterFormat() throws IOException {
    Files.writeString(directory.resolve("minmove.properties"), "format=2\n");

    assertThatThrownBy(() -> DataDirectory.open(directory))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("format 2");
  }

  private static HttpSettings advertising(String address) {
    return new HttpSettings("127.0.0.1", 0, address, null, null, false).withFreePort();
  }
}
