package dev.minmove.format.platform;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.format.file.EventLog;
import dev.minmove.format.text.InputOptions;
import dev.minmove.format.text.Source;
import dev.minmove.testing.Commands;
import dev.minmove.testing.Commands.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Exports as the commands meet them: by any name, in several files, among other snapshots. */
class ExportCommandsTest {
  private static final String PROXMOX =
      """
      [{"type": "node", "node": "a", "status": "online", "maxcpu": 8, "maxmem": 100},
       {"type": "node", "node": "b", "status": "online", "maxcpu": 8, "maxmem": 100},
       {"type": "qemu", "vmid": 1, "node": "a", "status": "running", "maxcpu": 2, "cpu": 0.5, "maxmem": 70, "mem": 40},
       {"type": "qemu", "vmid": 2, "node": "a", "status": "running", "maxcpu": 2, "cpu": 0.5, "maxmem": 70, "mem": 40},
       {"type": "qemu", "vmid": 3, "node": "a", "status": "stopped"}]
      """;
  private static final String NODES =
      """
      {"apiVersion": "v1", "items": [
        {"kind": "Node", "metadata": {"name": "a"}, "status": {"allocatable": {"cpu": "2", "memory": "1Gi"}}}]}
      """;
  private static final String PODS =
      """
      apiVersion: v1
      items:
      - {kind: Pod, metadata: {name: web}, spec: {nodeName: a}}
      """;

  @TempDir private Path directory;

  private String file(String name, String content) throws IOException {
    return Files.writeString(directory.resolve(name), content).toString();
  }

  @Test
  void convertPrintsASnapshotAndExplainsOnStandardError() throws IOException {
    Result result = Commands.run("convert", file("cluster.csv", PROXMOX));

    assertThat(result.status()).isZero();
    assertThat(result.err()).isEqualToIgnoringNewLines("minmove: left out 1 stopped guest: 3");
    assertThat(Commands.run("convert", file("again.json", result.out())))
        .isEqualTo(new Result(0, result.out(), ""));
  }

  @Test
  void solveTakesTheLoadsThatItIsAskedFor() throws IOException {
    String export = file("cluster.json", PROXMOX);

    assertThat(Commands.run("solve", "--format", "json", export).out()).contains("\"cost\":0");
    assertThat(Commands.run("solve", "--format", "json", "--loads", "allocated", export).out())
        .contains("\"cost\":1");
    assertThat(Commands.run("solve", "--loads", "size", export).err()).contains("allocated");
    assertThat(Commands.run("solve", "--cpu-overcommit", "0", export).err())
        .contains("--cpu-overcommit", "from 1 to 1000");
  }

  @Test
  void filesThatBelongTogetherMakeOneSnapshot() throws IOException {
    String budgets =
        file(
            "budgets",
            "kind: PodDisruptionBudget\nmetadata: {name: web}\nspec: {selector: {}, maxUnavailable: 1}");
    String rules =
        file(
            "rules",
            "[{\"type\": \"resource-affinity\", \"rule\": \"r\", \"affinity\": \"negative\", \"resources\": \"vm:1,vm:2\"}]");
    String proxmox = file("resources", PROXMOX);

    Result result =
        Commands.run(
            "convert",
            file("second", PODS),
            file("first", NODES),
            budgets,
            proxmox,
            rules,
            file("none", "[]"),
            proxmox);

    assertThat(result.out().lines())
        .satisfiesExactly(
            line -> assertThat(line).contains("default/web", "budget:default/web"),
            line -> assertThat(line).contains("ha:r"),
            line -> assertThat(line).doesNotContain("ha:r"));
  }

  @Test
  void aHalfIsFoundBesideTheOtherOrInItsFolder() throws IOException {
    String hosts = file("RVTools_tabvHost.csv", RvToolsExportTest.HOSTS);
    String machines = file("RVTools_tabvInfo.csv", RvToolsExportTest.MACHINES);
    String both = Commands.run("convert", machines, hosts).out();
    file("prod-pods.json", PODS);

    assertThat(both.lines()).singleElement().asString().contains("dc1", "esx2");
    assertThat(Commands.run("convert", machines).out()).isEqualTo(both);
    assertThat(Commands.run("convert", directory.toString()).out()).isEqualTo(both);
    assertThat(Commands.run("convert", file("prod-nodes.json", NODES)).err())
        .contains("also read", "prod-pods.json");
  }

  @Test
  void anExportIsSentAsEventsAndStartsAReplay() throws IOException {
    byte[] workbook =
        Workbooks.of(Map.of("vInfo", RvToolsExportTest.MACHINES, "vHost", RvToolsExportTest.HOSTS));
    int events = 0;
    try (EventLog log =
        EventLog.open(Source.of("body", workbook, InputOptions.DEFAULT), "vmware", null)) {
      while (log.next() != null) {
        events++;
      }
    }
    String readings =
        file("log.csv", "time,job,mem\n2026-01-01T00:00:00Z,1,70\n2026-01-01T01:00:00Z,1,70\n");

    assertThat(events).as("two hosts, a rule and two machines").isEqualTo(5);
    assertThat(Commands.run("replay", "--start", file("cluster.json", PROXMOX), readings).out())
        .contains("1 move");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{\"servers\": [{\"id\": \"a\", \"capacity\": 1, \"labels\": {\"type\": \"node\"}}], \"jobs\": []}",
        "{\"x-note\": {\"items\": []}, \"jobs\": [], \"servers\": []}",
        "[{\"labels\": {\"type\": \"node\"}, \"type\": \"ServerSet\", \"server\": \"a\"}]",
        "x-types:\n- type: node\nservers: []\njobs: []\n",
        "Host,Cores,Memory\na,8,32\n\nVM,Host,Cores,Memory\nweb,a,1,1\n"
      })
  void whatOnlyResemblesAnExportIsNone(String text) throws IOException {
    try (Source source = Source.of(Path.of(file("input", text)), InputOptions.DEFAULT)) {
      assertThat(PlatformExports.isOne(source)).isFalse();
    }
  }
}
