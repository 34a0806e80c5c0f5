package dev.minmove.web;

import static dev.minmove.web.Api.HEALTHY;
import static dev.minmove.web.Api.OVERLOADED;
import static dev.minmove.web.Api.encode;
import static dev.minmove.web.Api.fleet;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Event;
import dev.minmove.format.wire.EventCodec;
import dev.minmove.testing.Commands;
import dev.minmove.testing.Committed;
import dev.minmove.testing.RawProducer;
import dev.minmove.web.Api.Reply;
import java.io.IOException;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ApiIT extends WithOpenDaemon {
  private static final String EVENTS = "/api/v1/events";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "one|E|1",
        "array|[E, E]|2",
        "lines|E\\nE\\nE\\n|3",
        "lines-as-curl-d-sends-them|EE|2"
      })
  void eventsAreOnTheTopicWhenTheAnswerComes(String id, String form, int count) {
    String tick = "{\"fleet\": \"" + id + "\", \"type\": \"Tick\", \"id\": \"100% a&b=c+d\"}";
    Reply reply =
        api.with("Content-Type", "application/x-www-form-urlencoded")
            .post(EVENTS, form.replace("\\n", "\n").replace("E", tick));

    assertThat(reply.is(202).at("/accepted")).isEqualTo(String.valueOf(count));
    assertThat(eventsOf(id)).hasSize(count).allMatch(event -> event.id().equals("100% a&b=c+d"));
  }

  @Test
  void aSourceInTheQueryGoesToTheEventsThatNameNone() {
    api.post(
            EVENTS + "?fleet=sourced&source=cmdb",
            "{\"type\": \"Tick\"} {\"type\": \"Tick\", \"source\": \"own\"}")
        .is(202);

    assertThat(eventsOf("sourced")).extracting(Event::source).containsExactly("cmdb", "own");
  }

  @Test
  void aBadBatchNamesLineAndFieldAndWritesNothing() {
    Reply reply =
        api.post(
            EVENTS,
            """
            {"fleet": "bad", "type": "ServerSet", "server": "a", "capacity": 1}
            {"fleet": "bad", "type": "LoadChanged", "job": "j", "load": {"cpu": -1}}
            """);

    assertThat(reply.fails(400, "invalid").at("/error/field")).isEqualTo("load.cpu");
    assertThat(reply.at("/error/line")).isEqualTo("2");
    assertThat(eventsOf("bad")).isEmpty();
    api.post(EVENTS, "").fails(400, "invalid");
  }

  @Test
  void solveReadsAFleetsSnapshot(@TempDir Path directory) throws IOException {
    api.propose("snapshot", OVERLOADED);
    Path file =
        Files.writeString(directory.resolve("fleet.json"), api.get(fleet("snapshot")).text());

    assertThat(Commands.run("solve", "--format", "json", file.toString()).out())
        .contains("\"job\":\"small\",\"from\":\"a\",\"to\":\"b\"");
  }

  @ParameterizedTest
  @ValueSource(strings = {"eu/west/plans", "größe 東京 🚀.json", "a+b%20\\?x=1&y;z#{}"})
  void anyFleetIdWorksInAPath(String id) {
    String plan = api.propose(id, OVERLOADED);
    api.post(fleet(id) + "/plans/" + encode(plan) + "/approve", "").is(202);

    api.awaitReply(fleet(id) + "/plans", page -> page.each("/items", "fleet").equals(List.of(id)));
    assertThat(api.get(fleet(id)).each("/servers", "id")).containsExactly("a", "b");
    assertThat(api.get("/api/v1/fleets").each("/fleets", "id")).contains(id).isSorted();
  }

  @Test
  void approvalGoesThroughTheTopicAndPublishesThatPlan() {
    String plan = api.propose("approve", OVERLOADED);
    String plans = fleet("approve") + "/plans";
    assertThat(api.get(plans).each("/items", "id")).isEmpty();
    assertThat(api.post(plans + "/another/approve", "").fails(409, "stale").text()).contains(plan);

    api.post(plans + "/" + plan + "/approve", "").is(202);

    api.awaitReply(plans, page -> page.each("/items", "id").equals(List.of(plan)));
    assertThat(eventsOf("approve"))
        .extracting(Event::change)
        .containsOnlyOnce(new Change.PlanApproved(plan));
    assertThat(api.get(plans + "?brief=true").at("/items/0/moveCount")).isEqualTo("1");
  }

  @Test
  void aRejectedPlanIsNeverPublished() {
    String plan = api.propose("reject", OVERLOADED);

    api.post(fleet("reject") + "/plans/" + plan + "/reject", "").is(202);

    api.awaitReply(
        fleet("reject") + "/notices",
        page -> page.each("/items", "type").contains("PLAN_REJECTED"));
    assertThat(api.get(fleet("reject") + "/plans").each("/items", "id")).isEmpty();
  }

  @Test
  void statusShowsTroubleAndTheProgressOfItsRepair() {
    String fleet = fleet("status");
    api.send("status", OVERLOADED);
    Reply status =
        api.awaitReply(fleet + "/status", reply -> reply.json().hasNonNull("activePlan"));
    String plan = status.at("/activePlan");

    assertThat(status.json().at("/resources").toString())
        .isEqualTo("[{\"name\":\"cpu\",\"load\":17,\"capacity\":20,\"usable\":20}]");
    assertThat(status.each("/plans/0/effects", "before")).containsExactly("1.2", "0.5");
    assertThat(status.each("/plans/0/effects", "after")).containsExactly("0.9", "0.8");
    assertThat(api.get(fleet + "/servers").each("/items", "trouble"))
        .containsExactly("OVERLOADED", "null");
    assertThat(api.get(fleet + "/servers?offset=1").each("/items", "id")).containsExactly("b");
    assertThat(api.get(fleet + "/jobs?q=MAL").each("/items", "movingTo")).containsExactly("b");
    assertThat(api.get(fleet + "/jobs?server=b").each("/items", "id")).containsExactly("other");
    assertThat(api.get(fleet + "/plans/" + plan + "/progress").each("/items", "progress"))
        .containsExactly("UNDER_WAY");

    api.send(
        "status", "{\"type\": \"MoveCompleted\", \"job\": \"small\", \"plan\": \"" + plan + "\"}");

    api.awaitReply(fleet + "/status", reply -> reply.at("/overloadedServers").equals("0"));
    api.get(fleet + "/plans/" + plan + "/progress").fails(409, "stale");
  }

  @Test
  void whatIfAnswersAndChangesNothing() {
    String whatIf = fleet("what") + "/what-if";
    api.send("what", HEALTHY);
    String before =
        api.awaitReply(fleet("what"), reply -> reply.json().get("jobs").size() == 3).text();

    Reply spike =
        api.post(whatIf, "{\"type\": \"LoadChanged\", \"job\": \"big\", \"load\": {\"cpu\": 9}}");
    Reply loss =
        api.post(whatIf, "{\"type\": \"ServerSet\", \"server\": \"a\", \"state\": \"DOWN\"}");
    Reply typo =
        api.post(whatIf, "{\"type\": \"LoadChanged\", \"job\": \"bug\", \"load\": {\"cpu\": 9}}");

    assertThat(spike.is(200).each("/moves", "job")).containsExactly("small");
    assertThat(loss.at("/status")).isEqualTo("INFEASIBLE");
    assertThat(loss.at("/scaleOut/add/0/count")).isEqualTo("1");
    assertThat(typo.at("/warnings/0")).contains("bug");
    assertThat(api.post(whatIf, "").at("/cost")).isEqualTo("0");
    assertThat(
            api.post(whatIf, "{\"fleet\": \"x\", \"type\": \"Tick\"}").is(400).at("/error/field"))
        .isEqualTo("fleet");
    assertThat(api.get(fleet("what")).text()).isEqualTo(before);
    assertThat(eventsOf("what")).hasSize(5);
  }

  @Test
  void solveRepairsASnapshotWithTheOptionsGiven() {
    String swap =
        """
        {"servers": [{"id": "a", "capacity": 5}, {"id": "b", "capacity": 6}],
         "jobs": [{"id": "x", "load": 6, "server": "a"}, {"id": "y", "load": 5, "server": "b"}]}
        """;

    assertThat(api.post("/api/v1/solve?timeLimit=5s", swap).at("/status")).isEqualTo("OPTIMAL");
    assertThat(api.post("/api/v1/solve?liveOnly=true", swap).each("/unresolved", "server"))
        .containsExactly("a");
    assertThat(
            api.post("/api/v1/solve", swap.replace("\"load\": 5", "\"lode\": 5"))
                .is(400)
                .at("/error/field"))
        .contains("lode");
  }

  @ParameterizedTest
  @CsvSource({
    "POST, /solve?timeLimit=11s, timeLimit",
    "POST, /solve?timeLimit=soon, timeLimit",
    "POST, /solve?time-limit=1s, time-limit",
    "POST, /solve?maxMovesPerWave=0, maxMovesPerWave",
    "GET, /fleets/x/plans?limit=501, limit",
    "GET, /fleets/x/notices?before=yesterday, before",
    "GET, /rejected?limit=-1, limit"
  })
  void aBadParameterIsNamed(String method, String path, String field) {
    Reply reply = api.call(method, "/api/v1" + path, BodyPublishers.noBody());

    assertThat(reply.fails(400, "invalid").at("/error/field")).isEqualTo(field);
  }

  @Test
  void theFrameworksErrorsHaveTheSameShape() {
    api.get(fleet("absent")).fails(404, "not_found");
    api.with("Accept", "text/html").get("/absent").fails(404, "not_found");
    api.get("/assets/absent.js").fails(404, "not_found");
    api.get(EVENTS).fails(405, "method_not_allowed");
  }

  @Test
  void rejectedEventsAreListedWithTheirReason() {
    RawProducer.send(kafka, kafka.topics().events(), "garbled", "not json");

    Reply page =
        api.awaitReply(
            "/api/v1/rejected?fleet=garbled", reply -> reply.json().get("items").size() == 1);

    assertThat(page.at("/items/0/excerpt")).isEqualTo("not json");
    assertThat(page.at("/items/0/reason")).isNotBlank();
    assertThat(api.get("/api/v1/rejected?fleet=other").each("/items", "reason")).isEmpty();
  }

  private List<Event> eventsOf(String fleet) {
    return Committed.records(kafka, kafka.topics().events()).stream()
        .filter(record -> new String(record.key(), UTF_8).equals(fleet))
        .map(record -> new EventCodec(null).decode(record.value()))
        .toList();
  }
}
