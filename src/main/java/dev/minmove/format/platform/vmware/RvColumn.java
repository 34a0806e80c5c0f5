package dev.minmove.format.platform.vmware;

import dev.minmove.format.value.Vocabulary;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The columns that are read, with their usual headings and those of the option -DBColumnNames. */
enum RvColumn {
  HOST("Host", "vHostName", "vInfoHost"),
  CLUSTER("Cluster", "vHostCluster"),
  DATACENTER("Datacenter", "vHostDatacenter"),
  VCENTER("VI SDK Server", "vHostVISDKServer"),
  HOST_CORES("# Cores", "vHostNumCpuCores"),
  HOST_MEMORY("# Memory", "# Memory MB", "# Memory MiB", "vHostMemorySize"),
  MAINTENANCE("in Maintenance Mode", "vHostinMaintenanceMode"),
  QUARANTINE("in Quarantine Mode", "vHostinQuarantineMode"),
  VMOTION("VMotion support", "vHostVMotionSupport"),
  MACHINE("VM", "vInfoVMName"),
  MACHINE_ID("VM ID", "vInfoObjectID"),
  POWER("Powerstate", "vInfoPowerstate"),
  TEMPLATE("Template", "vInfoTemplate"),
  CPUS("CPUs", "vInfoCPUs"),
  MEMORY("Memory", "Memory MB", "Memory MiB", "vInfoMemory"),
  CONNECTION("Connection state", "vInfoConnectionState"),
  FAULT_TOLERANCE("FT State", "vInfoFaultToleranceState", "vInfoFTState"),
  RULE_KINDS("Cluster rule(s)", "vInfoClusterRule"),
  RULE_NAMES("Cluster rule name(s)", "vInfoClusterRuleName");

  private static final Map<String, RvColumn> BY_HEADING = new HashMap<>();

  static {
    for (RvColumn column : values()) {
      column.headings.forEach(heading -> BY_HEADING.put(Vocabulary.fold(heading), column));
    }
  }

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> headings;

  RvColumn(String... headings) {
    this.headings = List.of(headings);
  }

  String heading() {
    return headings.get(0);
  }

  /** Returns where each column is. The first counts: a custom attribute may repeat a heading. */
  static Map<RvColumn, Integer> find(List<String> headings) {
    Map<RvColumn, Integer> places = new EnumMap<>(RvColumn.class);
    for (int i = 0; i < headings.size(); i++) {
      RvColumn column = BY_HEADING.get(Vocabulary.fold(RvRow.plain(headings.get(i))));
      if (column != null) {
        places.putIfAbsent(column, i);
      }
    }
    return places;
  }
}
