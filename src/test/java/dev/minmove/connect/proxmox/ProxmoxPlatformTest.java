package dev.minmove.connect.proxmox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.minmove.connect.PlatformException;
import dev.minmove.connect.executor.MoveRequest;
import dev.minmove.connect.executor.Platform.Aftermath;
import dev.minmove.connect.executor.Platform.Handling;
import dev.minmove.connect.executor.Platform.Stopping;
import dev.minmove.connect.executor.Whereabouts;
import dev.minmove.connect.proxmox.SimulatedCluster.Guest;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProxmoxPlatformTest {
  private static final MoveRequest MACHINE = order("100", true);
  private static final MoveRequest CONTAINER = order("101", false);

  private final ExecutorService threads = Executors.newCachedThreadPool();
  @TempDir private Path directory;
  private ProxmoxStandIn proxmox;
  private SimulatedCluster cluster;
  private ProxmoxPlatform platform;
  private Guest machine;
  private Guest container;

  private static MoveRequest order(String job, boolean live) {
    return new MoveRequest(
        "attempt-" + job, "pve", "pve-1", job, "pve1", "pve2", live, Instant.MAX);
  }

  @BeforeEach
  void start() {
    proxmox = new ProxmoxStandIn(directory);
    cluster = proxmox.cluster;
    List.of("pve1", "pve2", "pve3").forEach(name -> cluster.node(name, 64));
    machine = cluster.guest("qemu", 100, "pve1", 8);
    container = cluster.guest("lxc", 101, "pve1", 2);
    platform =
        new ProxmoxPlatform(proxmox.section(""), Duration.ofMinutes(1), Duration.ofMillis(1));
  }

  @AfterEach
  void stop() {
    threads.shutdownNow();
    proxmox.close();
  }

  private void losePatience() {
    platform =
        new ProxmoxPlatform(proxmox.section(""), Duration.ofMillis(200), Duration.ofMillis(1));
  }

  private void assertFails(MoveRequest order, String... message) {
    assertThatThrownBy(() -> platform.move(order))
        .isInstanceOf(PlatformException.class)
        .hasMessageContainingAll(message);
  }

  @Test
  void aMachineMigratesLiveWithItsLocalDisks() throws InterruptedException {
    machine.preconditions.put(
        "local_disks", List.of(Map.of("volid", "local-zfs:vm-100-disk-0", "cdrom", 0)));
    machine.exitStatus = "WARNINGS: 1";
    assertThat(platform.locate(MACHINE)).isEqualTo(new Whereabouts.OnServer("pve1"));

    assertThat(platform.move(MACHINE)).isEqualTo(Handling.DONE);

    assertThat(platform.locate(MACHINE)).isEqualTo(new Whereabouts.OnServer("pve2"));
    assertThat(proxmox.posts)
        .containsExactly(
            "/nodes/pve1/qemu/100/migrate {online=1, target=pve2, with-local-disks=1}");
  }

  @ParameterizedTest
  @ValueSource(ints = {8, 9})
  void aContainerRestartsAndIsFollowedUntilItRuns(int version) throws InterruptedException {
    cluster.version = version;

    platform.move(CONTAINER);

    assertThat(container.row).containsEntry("node", "pve2").containsEntry("status", "running");
    assertThat(proxmox.posts)
        .containsExactly("/nodes/pve1/lxc/101/migrate {restart=1, target=pve2}");
  }

  @Test
  void onlyAContainerIsEverStoppedAndOnlyIfThePlanSaysSo() throws InterruptedException {
    assertThat(platform.stopping(MACHINE)).isEqualTo(Stopping.NEVER);
    assertThat(platform.stopping(CONTAINER)).isEqualTo(Stopping.WITHIN_MOVE);
    assertFails(order("101", true), "must restart");
    assertThat(proxmox.posts).isEmpty();
  }

  @Test
  void theEndOfAnHaTaskIsNotTakenForTheMove() throws InterruptedException {
    machine.with("hastate", "started");

    platform.move(MACHINE);

    assertThat(machine.row).containsEntry("node", "pve2").containsEntry("hastate", "started");
  }

  @Test
  void anHaRequestThatFailsOrIsIgnoredFails() {
    machine.with("hastate", "started").migrationFails = true;
    assertFails(MACHINE, "stayed on pve1", "HA manager");

    losePatience();
    machine.managerRefuses = true;
    assertFails(MACHINE, "stayed on pve1");
  }

  @Test
  void partnersThatTheManagerMovesAlongAreAskedForOnce() throws Exception {
    Guest partner = cluster.guest("qemu", 102, "pve1", 1).with("hastate", "started");
    machine.with("hastate", "started").partners.add(partner);
    partner.partners.add(machine);
    List<Callable<Handling>> wave =
        List.of(() -> platform.move(MACHINE), () -> platform.move(order("102", true)));

    for (Future<Handling> move : threads.invokeAll(wave)) {
      assertThat(move.get()).isEqualTo(Handling.DONE);
    }

    assertThat(List.of(machine.node(), partner.node())).containsOnly("pve2");
    assertThat(proxmox.posts).hasSize(1);
  }

  @Test
  void aFailedTaskGivesItsStatusAndItsId() {
    machine.migrationFails = true;
    assertFails(MACHINE, "stayed on pve1", "migration aborted", "UPID:pve1:");
  }

  @Test
  void aContainerThatDoesNotStartOnItsTargetFails() {
    losePatience();
    container.startFails = true;
    assertFails(CONTAINER, "is on pve2, but does not run there");
  }

  @Test
  void nothingIsAskedThatProxmoxWouldRefuse() {
    machine.with("lock", "backup");
    assertFails(MACHINE, "locked (backup)");
    machine.row.remove("lock");
    machine.preconditions.put(
        "not_allowed_nodes",
        Map.of("pve2", Map.of("blocking-ha-resources", List.of(Map.of("sid", "vm:7")))));
    assertFails(MACHINE, "an HA rule keeps it from pve2");
    machine.preconditions.put(
        "local_disks", List.of(Map.of("volid", "local:iso/setup.iso", "cdrom", 1)));
    assertFails(MACHINE, "CD image");
    cluster.rights.remove("VM.Migrate");
    assertFails(MACHINE, "HTTP 403", "VM.Migrate");
    assertFails(order("100/../101", true), "lists no guest");

    assertThat(proxmox.posts).isEmpty();
  }

  @Test
  void aGuestThatRunsNowhereOrUnseenIsNeverStarted() throws InterruptedException {
    machine.with("status", "stopped");
    assertThat(platform.locate(MACHINE)).isEqualTo(new Whereabouts.Nowhere());
    assertFails(MACHINE, "it is stopped on pve1");
    assertFails(
        new MoveRequest("a", "pve", "pve-1", "100", null, "pve2", true, Instant.MAX),
        "starts no guest");

    cluster.nodes.get("pve1").put("status", "offline");
    container.hasStatistics = false;
    assertThatThrownBy(() -> platform.locate(CONTAINER)).isInstanceOf(PlatformException.class);
    assertFails(CONTAINER, "it is unknown on pve1");
    assertThat(proxmox.posts).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      ints = {ProxmoxStandIn.NO_ANSWER, ProxmoxStandIn.CUT_SHORT, ProxmoxStandIn.PROXY_TIMEOUT})
  void aRequestWhoseAnswerIsLostIsFollowedAndNotRepeated(int fault) throws InterruptedException {
    proxmox.fail("POST .*", fault);

    platform.move(MACHINE);

    assertThat(machine.node()).isEqualTo("pve2");
    assertThat(proxmox.posts).hasSize(1);
  }

  @Test
  void failingLooksDoNotFailTheMove() throws InterruptedException {
    proxmox.fail("GET .*/status", 595, 500, ProxmoxStandIn.CUT_SHORT);

    assertThat(platform.move(MACHINE)).isEqualTo(Handling.DONE);
    assertThat(machine.node()).isEqualTo("pve2");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSuccessorSeesAMoveThatHasLeftNoLockYet(boolean managed) throws InterruptedException {
    if (managed) {
      machine.with("hastate", "started");
    }
    cluster.frozen = true;
    cluster.answer("POST /nodes/pve1/qemu/100/migrate", Map.of("target", "pve2", "online", "1"));

    assertThat(platform.aftermath(MACHINE)).isEqualTo(Aftermath.STILL_RUNNING);
    cluster.frozen = false;
    Aftermath seen;
    do {
      seen = platform.aftermath(MACHINE);
    } while (seen == Aftermath.STILL_RUNNING);

    assertThat(seen).isEqualTo(Aftermath.SUCCEEDED);
    assertThat(proxmox.posts).isEmpty();
  }

  @Test
  void anotherMigrationIsSeenByItsTaskOrItsLock() throws InterruptedException {
    assertThat(platform.aftermath(CONTAINER)).isEqualTo(Aftermath.SEE_WHEREABOUTS);
    cluster.frozen = true;
    cluster.answer("POST /nodes/pve1/lxc/101/migrate", Map.of("target", "pve3", "restart", "1"));
    machine.with("lock", "migrate");

    assertThat(platform.locate(CONTAINER)).isEqualTo(new Whereabouts.InTransit());
    assertThat(platform.locate(MACHINE)).isEqualTo(new Whereabouts.InTransit());
  }
}
