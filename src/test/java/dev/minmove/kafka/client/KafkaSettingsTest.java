package dev.minmove.kafka.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import dev.minmove.format.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KafkaSettingsTest {
  private static final KafkaSettings PLAIN = KafkaSettings.of("127.0.0.1:9092", "minmove");

  @TempDir Path directory;

  @Test
  void variablesOverrideTheFileAndTheVariablesOfFlagsAreNoProperties() throws IOException {
    Path file =
        Files.writeString(
            directory.resolve("kafka.properties"),
            "\uFEFFssl.key.password=pässword\r\nsecurity.protocol=SSL\r\n");
    Map<String, String> environment =
        Map.of(
            "MINMOVE_KAFKA_SECURITY_PROTOCOL", "SASL_SSL",
            "MINMOVE_KAFKA_A__B___C_D", "spelt",
            "MINMOVE_KAFKA_PORT", "9093",
            "MINMOVE_KAFKA_CONFIG", "file",
            "MINMOVE_PORT", "8080");

    assertThat(KafkaSettings.readProperties(file, environment))
        .containsOnly(
            entry("ssl.key.password", "pässword"),
            entry("security.protocol", "SASL_SSL"),
            entry("a_b-c.d", "spelt"));
  }

  @Test
  void aPrefixedPropertyIsForItsClientAlone() {
    KafkaSettings settings = PLAIN.with("client.id", "all").with("producer.client.id", "writer");

    assertThat(settings.producerConfig()).containsEntry("client.id", "writer");
    assertThat(settings.consumerConfig()).containsEntry("client.id", "all");
    assertThat(settings.adminConfig()).containsEntry("client.id", "all");
  }

  @Test
  void printsNoValue() {
    assertThat(PLAIN.with("vendor.credential", "hunter2").toString())
        .contains("vendor.credential")
        .doesNotContain("hunter2");
  }

  @Test
  void aFailureThatQuotesASecretIsShownWithoutIt() {
    KafkaSettings settings = PLAIN.with("ssl.key.password", "hunter2");

    assertThat(Failures.explain(settings, "start", new IllegalStateException("bad hunter2.\nmore")))
        .hasMessage("cannot start at 127.0.0.1:9092: bad [hidden]")
        .hasNoCause();
  }

  @ParameterizedTest
  @ValueSource(strings = {"password=\"hunter2\"", "password = 'hunter2'", "clientSecret=hunter2"})
  void findsTheSecretInsideAJaasEntry(String option) {
    String entry = "Module required username=\"minmove\" " + option + ";";

    assertThat(PLAIN.with("sasl.jaas.config", entry).with("client.id", "open").secrets())
        .containsExactly(entry, "hunter2");
  }

  @Test
  void namesAMissingFile() {
    Path missing = directory.resolve("missing");

    assertThatThrownBy(() -> KafkaSettings.readProperties(missing, Map.of()))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith(missing + ": no such file");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "minmove.", "a b", "a/b", "ü"})
  void refusesAPrefixThatMakesNoTopicName(String prefix) {
    assertThatThrownBy(() -> new Topics(prefix)).hasMessageContaining("topic prefix");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", ",", "127.0.0.1", ":9092", "127.0.0.1:70000", "127.0.0.1:kafka"})
  void refusesAnAddressWithoutHostAndPort(String servers) {
    assertThatThrownBy(() -> Cluster.check(PLAIN.withBootstrapServers(servers)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("HOST:PORT");
  }
}
