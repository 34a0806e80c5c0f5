package dev.minmove.connect;

import static dev.minmove.connect.ConnectedDaemon.awaitThat;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.minmove.connect.health.ConnectionStatus;
import dev.minmove.connect.health.ConnectionStatus.ConnectionState;
import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.EventType;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.kafka.client.BatchPublisher;
import dev.minmove.kafka.client.BrokerException;
import dev.minmove.testing.ChildProcess;
import dev.minmove.testing.Commands;
import dev.minmove.testing.Committed;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Feeds and executors beside a real daemon, each test with a fleet of its own. */
class ConnectionsIT {
  private static final String COMMAND =
      "executor: {type: command, move: [./move], stateDir: state}";

  private static ConnectedDaemon daemon;
  private ConnectionFolder folder;

  @BeforeAll
  static void start(@TempDir Path directory) {
    daemon = new ConnectedDaemon(directory);
  }

  @AfterAll
  static void stop() {
    daemon.close();
  }

  @BeforeEach
  void writeFleet(@TempDir Path directory) {
    folder = new ConnectionFolder(directory);
    folder.write("fleet.yaml", ConnectionFolder.OVERLOADED);
    folder.script(
        "move",
        """
        echo "$MINMOVE_JOB $MINMOVE_TO" >>moves
        while [ -e moves ] && [ ! -e gate ]; do sleep 0.1; done
        echo 'it prints after its executor has died'
        """);
  }

  @Test
  void afterKillNineInMidMoveAStandbyFinishesThePlanAndMakesNoMoveTwice() {
    String yaml = yaml("killed", COMMAND);
    List<String> arguments =
        Commands.arguments(daemon.kafka, "connect", folder.write("first.yaml", yaml).toString());
    Map<String, String> environment = Map.of("MINMOVE_KAFKA_SESSION_TIMEOUT_MS", "6000");
    try (ChildProcess first = ChildProcess.start(folder.directory(), environment, arguments)) {
      first.awaitThat("the move", () -> !folder.lines("moves").isEmpty());
      try (Connections standby = daemon.start(folder.connect(yaml))) {
        assertThat(daemon.awaitStatus("killed", "command", ConnectionState.OK).instance())
            .endsWith(":" + first.pid());
        first.kill();
        String here = ":" + ProcessHandle.current().pid();
        awaitThat(
            () ->
                daemon
                    .awaitStatus("killed", "command", ConnectionState.OK)
                    .instance()
                    .endsWith(here));
        assertThat(daemon.notices("killed")).doesNotContain(NoticeType.PLAN_COMPLETED);

        folder.write("gate", "");

        daemon.awaitNotice("killed", NoticeType.PLAN_COMPLETED);
        awaitThat(() -> count("killed", EventType.UNSEEN_REMOVED) == 2);
      }
    }
    assertThat(folder.lines("moves")).containsExactly("blog b");
    assertThat(daemon.notices("killed"))
        .containsExactly(
            NoticeType.FLEET_CREATED, NoticeType.PLAN_ACTIVE, NoticeType.PLAN_COMPLETED);
  }

  @Test
  void ofTwoInstancesOneWorksAndALongMoveKeepsItsPlanAlive() {
    String yaml = yaml("slow", "policy: {planTimeout: 5s}\n" + COMMAND);
    try (Connections first = daemon.start(folder.connect(yaml))) {
      awaitThat(() -> !folder.lines("moves").isEmpty());
      try (Connections second = daemon.start(folder.connect(yaml))) {
        Instant expired = Instant.now().plusSeconds(5);
        awaitThat(
            () -> daemon.journal("slow").stream().anyMatch(e -> e.arrival().isAfter(expired)));
        folder.write("gate", "");
        daemon.awaitNotice("slow", NoticeType.PLAN_COMPLETED);
      }
    }
    assertThat(folder.lines("moves")).containsExactly("blog b");
    assertThat(count("slow", EventType.SERVER_SET)).isEqualTo(2);
    assertThat(daemon.notices("slow")).doesNotContain(NoticeType.PLAN_EXPIRED);
    daemon.awaitStatus("slow", "command", ConnectionState.STOPPED);
  }

  @Test
  void aWebhooksReceiverReportsThroughTheApi() throws Exception {
    try (LocalWebServer receiver = new LocalWebServer()) {
      receiver.reply(202, "");
      String webhook = "executor: {type: webhook, url: '%s'}".formatted(receiver.url());
      try (Connections connections = daemon.start(folder.connect(yaml("hooked", webhook)))) {
        awaitThat(() -> receiver.calls.size() == 1);
        report("MoveFailed", "hooked-1");
        assertThat(daemon.awaitStatus("hooked", "webhook", ConnectionState.FAILING).lastError())
            .endsWith("'blog' from 'a' to 'b' was reported as failed");
        // Without another target, the successor would wait a minute for the ban on b to end.
        post("{\"type\": \"ServerSet\", \"server\": \"c\", \"capacity\": {\"cpu\": 10}}");
        awaitThat(() -> receiver.calls.size() >= 2);
      }
    }
  }

  @Test
  void withoutAnExecutorItOnlyFeedsAndDescribesARemovedFleetAnew() {
    ConnectionFile file = folder.connect(yaml("advice", "policy: {holdFor: 1ms}"));
    try (Connections connections = daemon.start(file);
        BatchPublisher operator = new BatchPublisher(daemon.kafka)) {
      daemon.awaitNotice("advice", NoticeType.PLAN_ACTIVE);
      operator.publish(List.of(new Event("advice", null, null, false, new Change.FleetRemoved())));
      awaitThat(() -> count("advice", EventType.UNSEEN_REMOVED) == 2);

      folder.write("fleet.yaml", "servers: [");
      ConnectionStatus status = daemon.awaitStatus("advice", "file", ConnectionState.FAILING);

      assertThat(status.lastError()).contains("fleet.yaml, line 1");
      assertThat(status.lastSuccess()).isNotNull();
    }
    assertThat(count("advice", EventType.POLICY_SET)).isEqualTo(2);
    assertThat(count("advice", EventType.JOB_SET)).isEqualTo(6);
    assertThat(folder.lines("moves")).isEmpty();
  }

  @Test
  void aSecretThatAScriptPrintsIsStoredNowhere() {
    folder.write("token", "hunter2-hunter2");
    folder.script("move", "cat token >&2; exit 1");
    String other =
        "\n---\nfleet: idle\nexecutor: {type: webhook, url: 'http://127.0.0.1:1', secretFile: token}";
    try (Connections connections =
        daemon.start(
            folder.connect(yaml("leaky", "policy: {allowStops: false}\n" + COMMAND + other)))) {
      assertThat(daemon.awaitStatus("leaky", "command", ConnectionState.FAILING).lastError())
          .endsWith("status 1: [hidden]");
    }
    assertThat(Committed.records(daemon.kafka, daemon.kafka.topics().connections()))
        .filteredOn(record -> record.value() != null)
        .noneSatisfy(record -> assertThat(record.value()).asString().contains("hunter2"));
  }

  @Test
  void aWriterThatHasBeenReplacedIsShutOutForGood() {
    List<Event> tick = List.of(new Event("fenced", null, null, false, new Change.Tick()));
    String id = daemon.kafka.topics().prefix() + "-connect-fenced";
    try (BatchPublisher old = BatchPublisher.exclusive(daemon.kafka, id);
        BatchPublisher successor = BatchPublisher.exclusive(daemon.kafka, id)) {
      old.publish(tick);
      successor.publish(List.of());

      assertThatThrownBy(() -> old.publish(tick)).isInstanceOf(BrokerException.class);
      assertThatThrownBy(() -> old.publish(tick)).isInstanceOf(BrokerException.class);
      successor.publish(tick);
    }
  }

  private static String yaml(String fleet, String more) {
    return "fleet: %s\nfeeds: [{type: file, path: fleet.yaml}]\n%s\n".formatted(fleet, more);
  }

  private static long count(String fleet, EventType type) {
    return daemon.journal(fleet).stream().filter(e -> e.event().change().type() == type).count();
  }

  private static void report(String type, String plan) throws Exception {
    post("{\"type\": \"%s\", \"plan\": \"%s\", \"job\": \"blog\"}".formatted(type, plan));
  }

  private static void post(String event) throws Exception {
    URI events =
        URI.create(daemon.daemon.settings().http().url() + "/")
            .resolve("/api/v1/events?fleet=hooked");
    HttpResponse<String> answer =
        HttpClient.newHttpClient()
            .send(
                HttpRequest.newBuilder(events)
                    .header("Content-Type", "application/json")
                    .POST(HttpRequest.BodyPublishers.ofString(event))
                    .build(),
                HttpResponse.BodyHandlers.ofString());
    assertThat(answer.statusCode()).as(answer.body()).isEqualTo(202);
  }
}
