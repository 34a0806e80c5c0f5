package dev.minmove.connect.proxmox;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.connect.executor.ExecutorRig;
import dev.minmove.fleet.event.Change;
import dev.minmove.format.file.Snapshots;
import dev.minmove.format.text.InputOptions;
import dev.minmove.solver.Move;
import dev.minmove.solver.Repair;
import dev.minmove.solver.SolveOptions;
import dev.minmove.solver.Solver;
import dev.minmove.solver.Status;
import dev.minmove.testing.Commands;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A node in maintenance is emptied: a connection file, the solver and the real executor. */
class ProxmoxRepairTest {
  @TempDir private Path directory;
  private ProxmoxStandIn proxmox;
  private ExecutorRig rig;

  @BeforeEach
  void start() {
    proxmox = new ProxmoxStandIn(directory);
    List.of("pve1", "pve2", "pve3").forEach(name -> proxmox.cluster.node(name, 32));
    proxmox.cluster.nodes.get("pve1").put("hastate", "maintenance");
    proxmox.cluster.guest("qemu", 100, "pve1", 20);
    proxmox.cluster.guest("qemu", 101, "pve1", 6).with("hastate", "started");
    proxmox.cluster.guest("lxc", 102, "pve1", 4);
    proxmox.cluster.guest("qemu", 103, "pve2", 20);
    rig =
        new ExecutorRig(
            new ProxmoxPlatform(proxmox.section(""), Duration.ofMinutes(1), Duration.ofMillis(1)));
  }

  @AfterEach
  void stop() {
    rig.close();
    proxmox.close();
  }

  private Repair repair() throws IOException {
    Path file =
        Files.writeString(
            directory.resolve("pve.yaml"),
            "fleet: pve\nfeeds: [{%s}]\nexecutor: {%1$s}\n".formatted(proxmox.fields()));
    Commands.Result result = Commands.run("connect", file.toString(), "--snapshot");
    assertThat(result.status()).as(result.err()).isZero();
    Path snapshot = Files.writeString(directory.resolve("fleet.json"), result.out());
    return Solver.solve(
        Snapshots.read(snapshot, InputOptions.DEFAULT), SolveOptions.within(Duration.ofSeconds(1)));
  }

  private void assertRepairedWithOneRequestEach() throws IOException {
    assertThat(rig.awaitReports(3)).hasOnlyElementsOfType(Change.MoveCompleted.class);
    assertThat(proxmox.posts).hasSize(3);
    Repair next = repair();
    assertThat(next.status()).isEqualTo(Status.OPTIMAL);
    assertThat(next.moves()).isEmpty();
  }

  @Test
  void thePlanIsCarriedOut() throws IOException {
    rig.plan(repair().moves().toArray(Move[]::new));

    assertRepairedWithOneRequestEach();
  }

  @Test
  void afterACrashInMidMoveNoMigrationIsAskedForAgain() throws IOException {
    proxmox.cluster.frozen = true;
    rig.plan(repair().moves().toArray(Move[]::new));
    rig.runUntil(() -> proxmox.posts.size() == 3);

    rig.crash();
    rig.settle();
    proxmox.cluster.frozen = false;

    assertRepairedWithOneRequestEach();
  }
}
