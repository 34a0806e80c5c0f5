package dev.minmove.web;

import static dev.minmove.web.Api.OVERLOADED;
import static dev.minmove.web.Api.encode;
import static dev.minmove.web.Api.eventually;
import static dev.minmove.web.Api.fleet;
import static dev.minmove.web.RuleSamples.NAMED;
import static dev.minmove.web.RuleSamples.ONE_LARGE_SERVER;
import static dev.minmove.web.RuleSamples.ONE_RACK;
import static dev.minmove.web.RuleSamples.policy;
import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.web.Api.Reply;
import java.net.http.HttpRequest.BodyPublishers;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;

/** Rules, platform exports and the life of a fleet, through the API. */
class RulesApiIT extends WithOpenDaemon {
  private static final String SOLVE = "/api/v1/solve";

  /** Guest 100 uses 3 GiB of its 6; 101 is a template. */
  private static final String PROXMOX =
      """
      {"data": [
        {"type": "node", "id": "node/p1", "node": "p1", "status": "online", "maxcpu": 8, "maxmem": 4294967296},
        {"type": "node", "id": "node/p2", "node": "p2", "status": "online", "maxcpu": 8, "maxmem": 17179869184},
        {"type": "qemu", "id": "qemu/100", "vmid": 100, "name": "wiki", "node": "p1", "status": "running",
         "template": 0, "cpu": 0.5, "maxcpu": 2, "mem": 3221225472, "maxmem": 6442450944},
        {"type": "qemu", "id": "qemu/101", "vmid": 101, "name": "base", "node": "p1", "status": "stopped",
         "template": 1, "maxcpu": 2, "maxmem": 1073741824}]}
      """;

  @Test
  void loadsAreHeldAgainstUsableCapacityAndNamesStandBesideIds() {
    String path = fleet("named");
    String plan = api.propose("named", NAMED);

    Reply status = api.get(path + "/status");
    Reply first = api.get(path + "/servers?q=ALPH");
    Reply moves = api.get(path + "/plans/" + plan + "/progress");

    assertThat(status.at("/resources/0/capacity")).isEqualTo("40");
    assertThat(status.at("/resources/0/usable")).isEqualTo("42");
    assertThat(status.at("/profile/0")).isEqualTo("1.0833");
    assertThat(status.at("/names/servers/a")).isEqualTo("alpha");
    assertThat(first.each("/items", "id")).containsExactly("a");
    assertThat(first.at("/items/0/usable/cpu")).isEqualTo("12");
    assertThat(moves.at("/names/jobs/102")).isEqualTo("wiki");
    assertThat(moves.at("/names/servers/b")).isEqualTo("beta");
    assertThat(api.get(path + "/jobs?q=bill").each("/items", "id")).containsExactly("101");
    assertThat(api.post(SOLVE, api.get(path).text()).each("/moves", "to")).containsExactly("b");
  }

  @Test
  void aJobSaysWhyItStaysAndWhichServersRefuseIt() {
    String jobs = fleet("why") + "/jobs/";
    api.propose("why", NAMED);

    Reply free = api.get(jobs + "102").is(200);

    assertThat(free.at("/job/priority")).isEqualTo("7");
    assertThat(free.json().get("stays")).isEmpty();
    assertThat(free.json().at("/targets/open").toString())
        .isEqualTo("{\"count\":1,\"servers\":[\"b\"]}");
    assertThat(free.each("/targets/refused", "rule")).containsExactly("room", "taint");
    assertThat(free.at("/targets/refused/1/reasons/0/reason")).contains("gpu");
    assertThat(api.get(jobs + "102?q=d").each("/targets/refused", "rule")).containsExactly("room");
    assertThat(api.get(jobs + "101").at("/stays/0")).contains("pinned");
    assertThat(api.get(jobs + encode("ns/103")).at("/job/server")).isEqualTo("d");
    api.get(jobs + "104").fails(404, "not_found");
  }

  @Test
  void aGroupThatYieldsIsNamedEverywhere() {
    String path = fleet("rack");
    api.send("rack", ONE_RACK);

    Reply status = api.awaitReply(path + "/status", reply -> reply.at("/relaxed/0").equals("db"));
    Reply groups = api.get(path + "/groups");

    assertThat(status.at("/brokenGroups")).isEqualTo("1");
    assertThat(groups.each("/items", "id")).containsExactly("db", "app");
    assertThat(groups.each("/items", "relaxed")).containsExactly("true", "false");
    assertThat(groups.at("/items/0/breaches/0")).contains("r1");
    assertThat(api.get(path + "/jobs?group=db").each("/items", "id"))
        .containsExactlyInAnyOrder("db-1", "db-2");
    assertThat(api.get(path + "/jobs/db-1").at("/broken/0")).contains("r1");
    assertThat(api.post(SOLVE, ONE_RACK).at("/relaxed/0")).isEqualTo("db");
    assertThat(api.post(path + "/what-if", "").at("/relaxed/0")).isEqualTo("db");
    assertThat(api.get("/prometheus").text()).contains("minmove_broken_groups{fleet=\"rack\"} 1.0");
  }

  @Test
  void whatIfTakesRulesAndWarnsOfAMisspeltGroup() {
    String whatIf = fleet("harder") + "/what-if";
    api.send("harder", ONE_RACK);
    api.awaitReply(fleet("harder") + "/status", reply -> reply.at("/jobs").equals("4"));

    assertThat(
            api.post(whatIf, "{\"type\": \"GroupSet\", \"group\": \"db\", \"soft\": false}")
                .at("/status"))
        .isEqualTo("INFEASIBLE");
    assertThat(
            api.post(whatIf, "{\"type\": \"GroupRemoved\", \"group\": \"bd\"}").at("/warnings/0"))
        .contains("group 'bd'");
    assertThat(api.post(whatIf, "{\"type\": \"FleetRemoved\"}").at("/cost")).isEqualTo("0");
    assertThat(api.get(fleet("harder")).each("/groups", "id"))
        .containsExactlyInAnyOrder("app", "db");
  }

  @Test
  void survivalIsAnsweredBySolveByWhatIfAndByTheDaemon() {
    String path = fleet("loss");
    String survive = policy("\"survive\": \"server\"");
    api.send("loss", ONE_LARGE_SERVER);
    Reply unasked = api.awaitReply(path + "/status", reply -> reply.at("/jobs").equals("2"));

    assertThat(unasked.json().get("survival").isNull()).isTrue();
    assertThat(api.get("/prometheus").text()).doesNotContain("minmove_survives{fleet=\"loss\"}");
    assertThat(
            api.post(SOLVE + "?survive=server", ONE_LARGE_SERVER).each("/survival/fails", "domain"))
        .containsExactly("large");
    assertThat(api.post(SOLVE + "?survive=rack", ONE_LARGE_SERVER).is(400).at("/error/field"))
        .isEqualTo("survive");
    assertThat(api.post(path + "/what-if", survive).each("/survival/fails", "domain"))
        .containsExactly("large");

    api.send("loss", survive);

    api.awaitReply(path + "/status", reply -> reply.at("/survival/fails/0/domain").equals("large"));
    assertThat(api.get("/prometheus").text()).contains("minmove_survives{fleet=\"loss\"} 0.0");
  }

  @Test
  void quietHoursSayWhenTheyEnd() {
    api.send("quiet", RuleSamples.quietNow());
    api.send("quiet", OVERLOADED);

    Reply status =
        api.awaitReply(fleet("quiet") + "/status", reply -> reply.at("/jobs").equals("3"));

    assertThat(status.json().get("plans")).isEmpty();
    assertThat(Duration.between(Instant.now(), Instant.parse(status.at("/quietUntil"))))
        .isBetween(Duration.ofMinutes(55), Duration.ofMinutes(60));
  }

  @Test
  void aServerOfUnknownCapacityIsNotOverloaded() {
    String path = fleet("unknown");
    api.send("unknown", RuleSamples.WITHOUT_CAPACITY);

    Reply status = api.awaitReply(path + "/status", reply -> reply.at("/jobs").equals("1"));

    assertThat(status.at("/overloadedServers")).isEqualTo("0");
    assertThat(status.at("/serversOfUnknownCapacity")).isEqualTo("1");
    assertThat(status.json().get("profile").toString()).isEqualTo("[0]");
    assertThat(api.get(path + "/servers").each("/items", "trouble"))
        .containsExactly("CAPACITY_UNKNOWN", "null");
    assertThat(api.get(path + "/jobs/x").json().get("stays").toString()).contains("capacity");
    assertThat(api.post(path + "/what-if", "").json().get("moves")).isEmpty();
    assertThat(api.post(SOLVE, api.get(path).text()).json().get("moves")).isEmpty();
  }

  @Test
  void aRemovedFleetLeavesTheListAndTheMetricsAndKeepsItsHistory() {
    String path = fleet("given-up");
    api.send("given-up", OVERLOADED);
    api.awaitReply("/prometheus", reply -> reply.text().contains("fleet=\"given-up\""));
    api.call("DELETE", fleet("given-upp"), BodyPublishers.noBody()).fails(404, "not_found");

    api.call("DELETE", path, BodyPublishers.noBody()).is(202);

    eventually().untilAsserted(() -> api.get(path + "/status").fails(404, "not_found"));
    assertThat(api.get("/api/v1/fleets").each("/fleets", "id")).doesNotContain("given-up");
    assertThat(api.get("/prometheus").text()).doesNotContain("given-up");
    api.awaitReply(
        path + "/notices", page -> page.each("/items", "type").contains("FLEET_REMOVED"));

    api.send("given-up", OVERLOADED);

    api.awaitReply(path + "/status", reply -> reply.json().hasNonNull("activePlan"));
    assertThat(api.get(path + "/plans").each("/items", "id")).hasSize(3).doesNotHaveDuplicates();
  }

  @Test
  void anExportIsReadAsItComesAndWhatWasLeftOutIsSaid() {
    Reply used = api.post(SOLVE, PROXMOX).is(200);
    Reply allocated = api.post(SOLVE + "?loads=allocated", PROXMOX).is(200);
    Reply sent = api.post("/api/v1/events?fleet=pve", PROXMOX).is(202);

    assertThat(used.json().get("moves")).isEmpty();
    assertThat(allocated.each("/moves", "job")).containsExactly("100");
    assertThat(used.json().get("warnings").toString()).contains("template");
    assertThat(sent.json().get("warnings")).isEqualTo(used.json().get("warnings"));
    api.awaitReply(fleet("pve") + "/jobs", page -> page.at("/items/0/name").equals("wiki"));
    assertThat(api.post(SOLVE + "?loads=all", PROXMOX).is(400).at("/error/field"))
        .isEqualTo("loads");
  }

  @Test
  void aConnectionCannotBeMadeThroughTheApi() {
    String connection =
        "{\"fleet\": \"x\", \"executor\": {\"type\": \"command\", \"move\": [\"true\"]}}";

    api.post("/api/v1/connections", connection).fails(405, "method_not_allowed");
    api.post("/api/v1/events", connection).fails(400, "invalid");
    assertThat(api.get("/api/v1/connections").json().get("connections")).isEmpty();
  }
}
