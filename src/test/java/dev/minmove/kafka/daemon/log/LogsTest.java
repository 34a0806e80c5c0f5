package dev.minmove.kafka.daemon.log;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.errors.OutOfOrderSequenceException;
import org.apache.kafka.common.utils.LogContext;
import org.apache.kafka.streams.errors.TaskCorruptedException;
import org.apache.kafka.streams.processor.TaskId;
import org.apache.kafka.streams.processor.internals.TaskManager;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

class LogsTest {
  private static final Logger OWN = LoggerFactory.getLogger(LogsTest.class);
  private static final String HOSTILE = "probe\n2026-01-01T00:00:00.000Z ERROR forged \u001b[2J";

  private final StringWriter err = new StringWriter();

  @AfterEach
  void silence() {
    Logs.stop();
  }

  @Test
  void isSilentUntilStarted() {
    assertThat(OWN.isErrorEnabled()).isFalse();
  }

  @Test
  void hearsOnlyErrorsFromLibraries() {
    start(Logs.LineFormat.TEXT);

    assertThat(OWN.isInfoEnabled()).isTrue();
    assertThat(LoggerFactory.getLogger("org.apache.kafka").isWarnEnabled()).isFalse();
    assertThat(LoggerFactory.getLogger("org.apache.kafka").isErrorEnabled()).isTrue();
  }

  @Test
  void aBatchThatItsProducerSendsAgainIsNoError() {
    start(Logs.LineFormat.TEXT);
    Logger broker = LoggerFactory.getLogger("kafka.server.ReplicaManager");
    broker.error("overtaken", new OutOfOrderSequenceException("2 before 0"));
    broker.error("disk lost", new IOException());

    assertThat(err.toString()).contains("disk lost").doesNotContain("overtaken");
  }

  @Test
  void textCannotForgeAnEntryOrSteerTheTerminal() {
    start(Logs.LineFormat.TEXT);
    OWN.warn("{}", HOSTILE, new IllegalStateException(HOSTILE));

    assertThat(err.toString()).contains("forged").doesNotContain("\u001b");
    assertThat(err.toString().lines()).noneMatch(line -> line.startsWith("2026-01-01T"));
  }

  @Test
  void jsonIsOneObjectOnALineWithoutSecrets() throws IOException {
    start(Logs.LineFormat.JSON);
    OWN.warn("{} s3cret-longer", HOSTILE, new IllegalStateException("Bearer s3cret"));

    // A broker that other tests share may log meanwhile.
    String line = err.toString().lines().filter(text -> text.contains("probe")).findAny().get();
    JsonNode entry = new ObjectMapper().readTree(line);
    assertThat(entry.get("level").asText()).isEqualTo("WARN");
    assertThat(entry.get("message").asText()).isEqualTo(HOSTILE + " [hidden]");
    assertThat(entry.get("exception").asText()).contains("Bearer [hidden]");
  }

  @Test
  void aRebuildAfterACrashIsNoErrorButOtherFailuresOfTasksAre() {
    start(Logs.LineFormat.TEXT);
    TaskId task = new TaskId(1, 0);
    Logger streams = new LogContext().logger(TaskManager.class);
    streams.error("first {}", Map.of(task, new TaskCorruptedException(Set.of(task))));
    streams.error("second {}", Map.of(task, new IllegalStateException()));

    assertThat(err.toString())
        .contains("INFO  Local state was not closed", "TaskManager: second")
        .doesNotContain("corrupted");
  }

  private void start(Logs.LineFormat format) {
    Logs.start(new PrintWriter(err), format, Logs.Detail.ERROR, List.of("s3cret", "s3cret-longer"));
  }
}
