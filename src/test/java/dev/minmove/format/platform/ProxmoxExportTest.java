package dev.minmove.format.platform;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.minmove.solver.Group;
import dev.minmove.solver.Job;
import dev.minmove.solver.Migration;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import dev.minmove.solver.ServerState;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ProxmoxExportTest {
  private static final String NODES = String.join(",", node("a", ""), node("b", ""), node("c", ""));

  /** A field in {@code more} takes the place of the usual one. */
  private static String node(String name, String more) {
    return "{'type': 'node', 'id': 'node/%s', 'node': '%1$s', 'status': 'online', 'maxcpu': 8, 'maxmem': 1000, %s}"
        .formatted(name, more);
  }

  private static String guest(int id, String more) {
    return "{'type': 'qemu', 'vmid': %s, 'node': 'a', 'status': 'running', 'maxcpu': 4, 'cpu': 0.1, 'maxmem': 200, 'mem': 50, %s}"
        .formatted(id, more);
  }

  private static String list(String... rows) {
    return ("[" + String.join(",", rows) + "]").replace('\'', '"');
  }

  private static Converted convert(String... rows) {
    return Converted.of(list(rows));
  }

  private static String rule(String type, String more) {
    return "{'rule': 'r', 'type': '%s', 'resources': 'vm:100,vm:101,ct:102', %s}"
        .formatted(type, more);
  }

  @Test
  void guestsCountWithWhatTheyUseOrWithTheirSize() {
    String export =
        list(NODES, guest(100, "'name': 'web'"), guest(101, "'type': 'lxc', 'memhost': 70"));
    Converted used = Converted.of(export);
    Converted allocated = Converted.of(export.getBytes(UTF_8), new GuestSizing(true, null));

    assertThat(used.server("a"))
        .isEqualTo(new Server("a", Resources.of("cpu", 8).and("mem", 1000)));
    assertThat(used.problem().jobs())
        .containsExactly(
            new Job("100", GuestSizing.amounts(400, 50_000), "a")
                .withName("web")
                .withMigration(Migration.LIVE),
            new Job("101", GuestSizing.amounts(400, 70_000), "a").withMigration(Migration.RESTART));
    assertThat(used.notes()).isEmpty();
    assertThat(allocated.job("100").load()).isEqualTo(Resources.of("cpu", 4).and("mem", 200));
    assertThat(allocated.server("a").overcommit()).isEqualTo(Resources.of("cpu", 4));
    assertThat(allocated.notes()).contains("4 virtual CPUs for each core");
  }

  @Test
  void theApisAnswerAndYamlAreTheSameAsTheList() {
    String list = list(node("a", ""), guest(100, ""));
    String yaml = "---\n- node: a\n  type: storage\n- " + node("a", "") + "\n- " + guest(100, "");

    assertThat(Converted.of("{\"data\": " + list + "}")).isEqualTo(Converted.of(list));
    assertThat(Converted.of(list.replace(": 100,", ": 100.0,"))).isEqualTo(Converted.of(list));
    assertThat(Converted.of(yaml)).isEqualTo(Converted.of(list));
  }

  @Test
  void oddRowsAreCountedAndNeverRefuseTheFile() {
    Converted fleet =
        convert(
            node("a", "'mem': 400"),
            "{'type': 'node', 'node': 'gone', 'status': 'offline'}",
            guest(100, ""),
            guest(101, "'template': 1, 'status': 'stopped'"),
            guest(102, "'status': 'stopped'"),
            guest(103, "'node': 'gone'"),
            guest(104, "'node': 'elsewhere'"),
            "{'type': 'qemu', 'vmid': 105, 'node': 'a', 'status': 'unknown'}",
            guest(106, "'mem': 0, 'cpu': NaN"),
            "{'type': 'qemu', 'name': 'nameless'}",
            "null",
            "{'type': 'network', 'node': 'a'}");

    assertThat(fleet.jobIds()).containsExactly("100", "106");
    assertThat(fleet.job("106").load()).isEqualTo(Resources.of("cpu", 4).and("mem", 200));
    assertThat(fleet.server("a").reserved()).isEqualTo(Resources.of("mem", 350));
    assertThat(fleet.notes())
        .contains(
            "left out 2 rows without a type, name or vmid",
            "left out 1 template: 101",
            "left out 1 stopped guest: 102",
            "left out 2 guests on a node that is not listed, or has no sizes: 103, 104",
            "left out 1 guest of unknown state and size: 105",
            "took the configured size of 1 guest without a reading: 106",
            "left out 1 offline node without sizes: gone");
  }

  @Test
  void whatCannotMoveNowIsPinned() {
    Converted fleet =
        convert(
            node("a", ""),
            node("b", "'status': 'offline'"),
            node("c", "'hastate': 'maintenance'"),
            guest(100, "'lock': 'backup'"),
            guest(101, "'status': 'paused'"),
            guest(102, "'hastate': 'error'"),
            guest(103, "'node': 'b'"),
            guest(104, "'node': 'c', 'hastate': 'started'"));

    assertThat(fleet.pinned()).containsExactly("100", "101", "102", "103");
    assertThat(fleet.problem().servers())
        .extracting(Server::state)
        .containsExactly(ServerState.ACTIVE, ServerState.CORDONED, ServerState.DRAINING);
    assertThat(fleet.notes()).contains("with the lock 'backup': 100", "found no HA rules");
  }

  private static List<String> nodesFor(String... rules) {
    return convert(NODES, guest(100, "'hastate': 'started'"), String.join(",", rules))
        .job("100")
        .requiresAny()
        .get("server");
  }

  @Test
  void aGuestGoesOnlyWhereTheManagerWouldLeaveIt() {
    String noFailback = "{'sid': 'vm:100', 'type': 'vm', 'failback': 0}";

    assertThat(nodesFor(rule("node-affinity", "'nodes': 'a:2,b:2,c:1'"))).containsExactly("a", "b");
    assertThat(nodesFor(rule("node-affinity", "'nodes': 'b'"))).containsExactly("a", "b");
    assertThat(nodesFor(rule("node-affinity", "'nodes': 'b', 'strict': 1"))).containsExactly("b");
    assertThat(nodesFor(rule("node-affinity", "'nodes': 'a:2,c', 'strict': 1"), noFailback))
        .containsExactly("a", "c");
    assertThat(nodesFor(rule("node-affinity", "'nodes': 'a'"), noFailback)).isNull();
    assertThat(nodesFor(rule("node-affinity", "'nodes': 'a', 'disable': 1"))).isNull();
    assertThat(
            nodesFor(
                rule("node-affinity", "'nodes': 'a:2,b:1'"), node("a", "'hastate': 'maintenance'")))
        .containsExactly("a", "b");
    assertThat(nodesFor("{'type': 'local', 'guest': 100, 'target': 'c'}"))
        .containsExactly("a", "c");
  }

  @Test
  void rulesBetweenGuestsBecomeGroupsAndAnUnknownRulePins() {
    String guests =
        String.join(
            ",", guest(100, ""), guest(101, ""), guest(102, "'node': 'c', 'status': 'stopped'"));
    Converted apart = convert(NODES, guests, rule("resource-affinity", "'affinity': 'negative'"));

    assertThat(apart.problem().groups())
        .containsExactly(new Group("ha:r").withMaxPer(Map.of("server", 1)));
    assertThat(apart.job("101").groups()).containsExactly("ha:r");
    assertThat(apart.job("101").forbids())
        .as("the stopped partner's node")
        .isEqualTo(Map.of("server", List.of("c")));
    assertThat(
            convert(NODES, guests, rule("resource-affinity", "'affinity': 'positive'"))
                .problem()
                .groups())
        .containsExactly(new Group("ha:r").withTogether(true));
    assertThat(convert(NODES, guests, rule("rack-affinity", "")).pinned())
        .containsExactly("100", "101");
  }

  @Test
  void anExportMadeWithoutRightsSaysWhichAreMissing() {
    assertThat(convert(NODES).notes()).contains("VM.Audit");
    assertThatThrownBy(() -> convert("{'type': 'node', 'node': 'a'}", guest(100, "")))
        .hasMessageContaining("Sys.Audit");
    assertThatThrownBy(() -> convert(guest(100, ""))).hasMessageContaining("lists no nodes");
    assertThatThrownBy(() -> Converted.of("{\"data\":null}"))
        .hasMessageContaining("lists no nodes");
    assertThatThrownBy(() -> Converted.of(list(NODES).substring(0, 150)))
        .hasMessageContaining("cut off");
  }
}
