package dev.minmove.connect.proxmox;

import static dev.minmove.connect.proxmox.SimulatedCluster.GIB;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.minmove.connect.PlatformException;
import dev.minmove.connect.feed.Observation.WholeFleet;
import dev.minmove.connect.proxmox.SimulatedCluster.Guest;
import dev.minmove.format.file.Snapshots;
import dev.minmove.format.json.Json;
import dev.minmove.format.text.InputOptions;
import dev.minmove.format.text.Source;
import dev.minmove.solver.Job;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Resources;
import dev.minmove.solver.ServerState;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProxmoxFeedTest {
  @TempDir private Path directory;
  private ProxmoxStandIn proxmox;
  private SimulatedCluster cluster;
  private ProxmoxFeed feed;
  private Guest machine;
  private Guest container;

  @BeforeEach
  void start() {
    proxmox = new ProxmoxStandIn(directory);
    cluster = proxmox.cluster;
    List.of("pve1", "pve2", "pve3").forEach(name -> cluster.node(name, 64));
    machine = cluster.guest("qemu", 100, "pve1", 8);
    container = cluster.guest("lxc", 101, "pve2", 2);
    feed = new ProxmoxFeed(proxmox.section(""));
  }

  @AfterEach
  void stop() {
    proxmox.close();
  }

  private WholeFleet look() throws InterruptedException {
    return (WholeFleet) feed.observe();
  }

  private Job job(String id) throws InterruptedException {
    return look().fleet().jobs().stream()
        .filter(job -> job.id().equals(id))
        .findAny()
        .orElseThrow();
  }

  private void assertRefused(String message) {
    assertThatThrownBy(feed::observe)
        .isInstanceOf(PlatformException.class)
        .hasMessageContaining(message);
  }

  @Test
  void seesWhatTheExportOfTheClusterSays() throws InterruptedException {
    byte[] export = Json.bytesOf(Json.treeOf(cluster.answer("GET /cluster/resources", Map.of())));

    Problem fleet = look().fleet();

    assertThat(fleet).isEqualTo(Snapshots.read(Source.of("export", export, InputOptions.DEFAULT)));
    assertThat(fleet.jobs().get(0).load()).isEqualTo(Resources.of("cpu", 1).and("mem", 8 * GIB));
    assertThat(proxmox.posts).isEmpty();
  }

  @Test
  void takesConfiguredSizesIfAsked() throws InterruptedException {
    feed = new ProxmoxFeed(proxmox.section("loads: allocated, cpuOvercommit: 3"));

    assertThat(job("100").load()).isEqualTo(Resources.of("cpu", 4).and("mem", 16 * GIB));
    assertThat(look().fleet().servers().get(0).overcommit()).isEqualTo(Resources.of("cpu", 3));
  }

  @Test
  void aMistakenFieldIsRefusedWithItsLine() {
    assertThatThrownBy(() -> new ProxmoxFeed(proxmox.section("loads: alocated")))
        .hasMessageContainingAll("line 1", "loads", "allocated");
    assertThatThrownBy(() -> new ProxmoxFeed(proxmox.section("token: abc")))
        .hasMessageContaining("a secret does not belong in this file");
  }

  @Test
  void anAnswerThatMissingRightsHaveThinnedIsRefused() {
    cluster.rights.remove("VM.Audit");
    assertRefused("lists no guests");
    cluster.pool.add("100");
    assertRefused("sees only some guests");
    cluster.rights.remove("Sys.Audit");
    assertRefused("Sys.Audit");
  }

  @Test
  void aFailedOrCutAnswerIsRefusedAndTheNextBelieved() throws InterruptedException {
    proxmox.fail("GET /cluster/resources", 500, ProxmoxStandIn.CUT_SHORT, 200);
    assertRefused("HTTP 500");
    assertRefused("cut short");
    assertRefused("with no list");
    machine.with("hastate", "started");
    proxmox.fail("GET /cluster/ha/rules", 500);
    assertRefused("/cluster/ha/rules");

    assertThat(look().fleet().jobs()).hasSize(2);
  }

  @Test
  void aWrongTokenIsExplainedButNotShown() throws IOException, InterruptedException {
    Files.writeString(directory.resolve("token"), "only-the-secret");
    assertThatThrownBy(feed::observe)
        .hasMessageContaining("USER@REALM!TOKENID")
        .hasMessageNotContaining("only-the");

    Files.writeString(directory.resolve("token"), "PVEAPIToken=" + ProxmoxStandIn.TOKEN);
    assertThat(look().fleet().servers()).hasSize(3);
  }

  @Test
  void aPassingReadingOfZeroKeepsTheLastOne() throws InterruptedException {
    Job before = job("100");
    machine.with("mem", 0).with("cpu", 0);
    assertThat(job("100")).isEqualTo(before);
    machine.with("mem", GIB).with("cpu", "NaN");
    assertThat(job("100")).isEqualTo(before);
    machine.with("cpu", 0);
    assertThat(job("100").load()).isEqualTo(Resources.of("cpu", 0).and("mem", GIB));
  }

  @Test
  void theGuestsOfASilentNodeKeepTheirPlaceAndAreNotMoved() throws InterruptedException {
    Job before = job("100");
    cluster.nodes.get("pve1").put("status", "offline");
    cluster.nodes.get("pve1").keySet().removeIf(key -> key.startsWith("max"));
    machine.hasStatistics = false;

    for (int i = 0; i < 3; i++) {
      assertThat(job("100")).isEqualTo(before.withPinned(true));
    }
    assertThat(look().fleet().servers().get(0).state()).isEqualTo(ServerState.CORDONED);
  }

  @Test
  void aContainerKeepsItsRoomThroughItsRestartOnAnotherNode() throws InterruptedException {
    Job before = job("101");
    container.with("lock", "migrate").with("status", "stopped").with("mem", 0);
    for (int i = 0; i < 3; i++) {
      assertThat(job("101")).isEqualTo(before);
    }
    container.with("node", "pve3").row.remove("lock");
    assertThat(job("101")).isEqualTo(before.withServer("pve3"));

    assertThat(look().fleet().jobs())
        .as("still stopped at the next look")
        .extracting(Job::id)
        .containsExactly("100");
  }

  @Test
  void devicesPinAndMissingStoragesForbid() throws InterruptedException {
    machine.preconditions.put(
        "not_allowed_nodes",
        Map.of("pve2", Map.of(), "pve3", Map.of("unavailable_storages", List.of("fast"))));
    assertThat(job("100").forbids()).isEqualTo(Map.of("server", List.of("pve3")));

    proxmox.fail("GET .*/migrate", 500);
    assertThat(job("100").forbids()).as("the last answer stands").isNotEmpty();

    machine.preconditions.put("local_resources", List.of("hostpci0"));
    assertThat(job("100").pinned()).isTrue();
    assertThat(look().notes())
        .containsExactly("pinned 1 guest with a device of its host: 100 (guest-100)");
  }

  @Test
  void aMachineIsPinnedUntilProxmoxHasSaidWhatTiesIt() throws InterruptedException {
    proxmox.fail("GET .*/migrate", 595);
    assertThat(job("100").pinned()).isTrue();
    assertThat(job("100").pinned()).isFalse();
  }

  @Test
  void aTokenThatOnlyReadsGivesAdviceWithAWarning() throws InterruptedException {
    cluster.rights.remove("VM.Migrate");
    cluster.listings.put(
        "/cluster/options", Map.of("crs", Map.of("ha", "dynamic", "ha-auto-rebalance", 1)));

    assertThat(job("100").pinned()).isFalse();
    assertThat(String.join("\n", look().notes()))
        .contains("lacks VM.Migrate", "own balancer is on");
  }

  @Test
  void readsRulesOfVersionNineAndGroupsOfVersionEight() throws InterruptedException {
    machine.with("hastate", "started");
    cluster.listings.put(
        "/cluster/ha/rules",
        List.of(
            Map.of(
                "rule",
                "near",
                "type",
                "node-affinity",
                "resources",
                "vm:100",
                "nodes",
                "pve1,pve2",
                "strict",
                1)));
    assertThat(job("100").requiresAny()).isEqualTo(Map.of("server", List.of("pve1", "pve2")));

    cluster.version = 8;
    cluster.listings.put(
        "/cluster/ha/groups",
        List.of(Map.of("group", "odd", "type", "group", "nodes", "pve1,pve3", "restricted", 1)));
    cluster.listings.put(
        "/cluster/ha/resources", List.of(Map.of("sid", "vm:100", "type", "vm", "group", "odd")));
    assertThat(job("100").requiresAny()).isEqualTo(Map.of("server", List.of("pve1", "pve3")));
  }
}
