package dev.minmove.format.platform;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.minmove.solver.Group;
import dev.minmove.solver.Job;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import dev.minmove.solver.ServerState;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class RvToolsExportTest {
  static final String HOSTS =
      """
      Host,Datacenter,Cluster,in Maintenance Mode,# CPU,# Cores,# Memory,VMotion support
      esx1,North,Prod,False,2,16,65536,True
      esx2,North,Prod,False,2,16,65536,True
      """;
  static final String MACHINES =
      """
      VM,Powerstate,Template,CPUs,Memory,FT State,Cluster rule(s),Cluster rule name(s),Host,VM ID
      dc1,poweredOn,False,2,4096,notConfigured,Anti Affinity,Controllers,esx1,vm-1
      dc2,poweredOn,False,2,4096,notConfigured,Anti Affinity,Controllers,esx2,vm-2
      """;

  private static Converted convert(String moreHosts, String moreMachines) {
    return Converted.of(HOSTS + moreHosts + MACHINES + moreMachines);
  }

  private static Converted convert(byte[] workbook) {
    return Converted.of(workbook, GuestSizing.IN_USE);
  }

  @Test
  void machinesCountAsConfiguredAndStayInTheirCluster() {
    Converted fleet = convert("", "");
    Map<String, String> cluster = Map.of("cluster", "Prod");

    assertThat(fleet.server("esx1"))
        .isEqualTo(
            new Server("esx1", Resources.of("cpu", 16).and("mem", 64L << 30))
                .withLabels(cluster)
                .withOvercommit(Resources.of("cpu", 4)));
    assertThat(fleet.job("dc1"))
        .isEqualTo(
            new Job("dc1", Resources.of("cpu", 2).and("mem", 4L << 30), "esx1")
                .withRequires(cluster)
                .withGroups(List.of("apart:Prod/Controllers")));
    assertThat(fleet.problem().groups())
        .containsExactly(new Group("apart:Prod/Controllers").withMaxPer(Map.of("server", 1)));
  }

  @Test
  void aWorkbookAndOtherSpellingsGiveTheSameFleet() throws IOException {
    Converted plain = convert("", "");
    String german =
        ("Inventar\n\n" + MACHINES + HOSTS)
            .replace(',', ';')
            .replace("65536", "65.536")
            .replace("True", "WAHR");
    String databaseNames =
        HOSTS
                .replace("Host,", "vHostName,")
                .replace("# Cores,# Memory", "vHostNumCpuCores,vHostMemorySize")
            + MACHINES
                .replace("VM,Powerstate", "vInfoVMName,vInfoPowerstate")
                .replace("CPUs,Memory", "vInfoCPUs,vInfoMemory");

    assertThat(convert(Workbooks.of(Map.of("vInfo", MACHINES, "vCPU", MACHINES, "vHost", HOSTS))))
        .isEqualTo(plain);
    assertThat(convert(Workbooks.of(Map.of("tabvInfo", MACHINES, "tabvHost", HOSTS))))
        .isEqualTo(plain);
    assertThat(Converted.of(HOSTS + MACHINES.replace("(s)", "（s）"))).isEqualTo(plain);
    assertThat(Converted.of(german)).isEqualTo(plain);
    assertThat(Converted.of(databaseNames)).isEqualTo(plain);
  }

  @Test
  void oddRowsAreCountedAndNeverRefuseTheFile() {
    Converted fleet =
        convert(
            "esx3,North,Prod,False,,,,\nTotal,,,,4,32,131072,\n",
            """
            old,poweredOff,False,2,4096,,,,esx1,vm-3
            gold,poweredOff,True,2,4096,,,,esx1,vm-4
            far,poweredOn,False,2,4096,,,,esx3,vm-5
            twin,poweredOn,False,2,4096,,,,ESX1,vm-6
            twin,poweredOn,False,2,4096,,,,esx1,vm-7
            blank,poweredOn,False,2,n/a,,,,esx2,vm-8
            """);

    assertThat(fleet.jobIds()).containsExactly("dc1", "dc2", "twin (vm-6)", "twin (vm-7)", "blank");
    assertThat(fleet.pinned()).containsExactly("blank");
    assertThat(fleet.server("esx2").state()).isEqualTo(ServerState.CORDONED);
    assertThat(fleet.notes())
        .contains(
            "1 host without a name or sizes: esx3",
            "1 machine powered off or suspended: old",
            "1 template: gold",
            "1 row of totals",
            "1 machine on a host that is not listed: far",
            "renamed 2 machines");
  }

  @Test
  void whatVcenterWouldNotMoveIsPinned() {
    Converted fleet =
        convert(
            """
            esx3,North,Prod,True,2,16,65536,True
            esx4,South,Prod,False,2,16,65536,False
            alone,North,,False,2,16,65536,True
            """,
            """
            tolerant,poweredOn,False,2,4096,running,,,esx1,
            vCLS-0a1b,poweredOn,False,1,128,,,,esx1,
            stuck,poweredOn,False,2,4096,,,,esx4,
            lonely,poweredOn,False,2,4096,,,,alone,
            bound,poweredOn,False,2,4096,,VM to Host,Licence,esx1,
            app,poweredOn,False,2,4096,,"Affinity, Anti Affinity","Pair, Controllers",esx3,
            """);

    assertThat(fleet.pinned()).containsExactly("tolerant", "vCLS-0a1b", "stuck", "lonely", "bound");
    assertThat(fleet.server("esx3").state()).isEqualTo(ServerState.DRAINING);
    assertThat(fleet.server("esx4").labels()).isEqualTo(Map.of("cluster", "South/Prod"));
    assertThat(fleet.job("app").groups())
        .containsExactly("apart:North/Prod/Controllers", "together:North/Prod/Pair");
  }

  @Test
  void aWorkbookThatCannotBeUsedSaysWhy() throws IOException {
    byte[] whole = Workbooks.of(Map.of("vInfo", MACHINES, "vHost", HOSTS));
    byte[] swollen = Workbooks.of(Map.of("vInfo", MACHINES, "vHost", HOSTS + " ".repeat(24 << 20)));
    byte[] old = {(byte) 0xd0, (byte) 0xcf, 0x11, (byte) 0xe0, 0};

    assertThatThrownBy(() -> convert(Workbooks.of(Map.of("vInfo", MACHINES))))
        .hasMessageContaining("lacks the RVTools table vHost");
    assertThatThrownBy(() -> convert(HOSTS.getBytes(UTF_8)))
        .hasMessageContaining("lacks the RVTools table vInfo");
    assertThatThrownBy(() -> convert(Arrays.copyOf(whole, whole.length / 2)))
        .hasMessageContaining("no whole .xlsx");
    assertThatThrownBy(() -> convert(swollen)).hasMessageContaining("unpacks to more than");
    assertThatThrownBy(() -> convert(old)).hasMessageContaining("save it as .xlsx");
  }
}
