package dev.minmove.format.platform.vmware;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import dev.minmove.format.InputException;
import dev.minmove.format.platform.Conversion;
import dev.minmove.format.platform.ConversionNotes;
import dev.minmove.format.platform.GuestSizing;
import dev.minmove.solver.Job;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import dev.minmove.solver.ServerState;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Hosts, and the machines that are powered on at their configured sizes, as a snapshot. */
final class RvToolsMapping {
  private static final String CLUSTER = "cluster";
  private static final String MACHINE = "machine";
  private static final String TOTALS =
      "((grand|sub)?totals?|totale|totaal|sum|summe|gesamt|ergebnis):?";

  private final ConversionNotes notes = new ConversionNotes();
  private final Map<String, RvRow> hosts = new LinkedHashMap<>();
  private final Map<String, Set<String>> clustersByName = new HashMap<>();
  private final Set<String> ofUnknownRoom = new HashSet<>();
  private final DrsRules rules = new DrsRules();

  private RvToolsMapping() {}

  static Conversion convert(List<RvRow> hosts, List<RvRow> machines, GuestSizing sizing) {
    RvToolsMapping mapping = new RvToolsMapping();
    hosts.forEach(mapping::addHost);
    if (mapping.hosts.isEmpty()) {
      throw new InputException("has no host with numbers under '# Cores' and '# Memory'");
    }
    List<Job> jobs = mapping.jobs(machines.stream().filter(mapping::takesRoom).toList());
    if (jobs.isEmpty()) {
      mapping.notes.remark("no machine is powered on on a listed host");
    }
    Resources overcommit = new GuestSizing(true, sizing.cpuOvercommit()).overcommit(mapping.notes);
    List<Server> servers =
        mapping.hosts.values().stream()
            .map(host -> mapping.server(host).withOvercommit(overcommit))
            .toList();
    return mapping.notes.attachTo(new Problem(servers, jobs, mapping.rules.groups()));
  }

  /** Host names know no case. */
  private static String hostKey(RvRow row) {
    return row.text(RvColumn.HOST).toLowerCase(Locale.ROOT);
  }

  private void addHost(RvRow host) {
    String name = host.text(RvColumn.HOST);
    if (name.isEmpty()
        || host.count(RvColumn.HOST_CORES) == 0
        || host.bytes(RvColumn.HOST_MEMORY) == 0) {
      notes.leftOut("host", "without a name or sizes", name.isEmpty() ? "(no name)" : name);
    } else if (host.word(RvColumn.HOST).matches(TOTALS) && cluster(host).isEmpty()) {
      notes.leftOut("row", "of totals", name);
    } else if (hosts.putIfAbsent(hostKey(host), host) != null) {
      notes.leftOut("row", "for a host that is listed already", name);
    } else {
      clustersByName
          .computeIfAbsent(host.text(RvColumn.CLUSTER), absent -> new HashSet<>())
          .add(clusterPath(host));
    }
  }

  private static String clusterPath(RvRow host) {
    return String.join(
        "/",
        Stream.of(RvColumn.VCENTER, RvColumn.DATACENTER, RvColumn.CLUSTER)
            .map(host::text)
            .filter(step -> !step.isEmpty())
            .toList());
  }

  /** Returns a cluster's name, with its datacenter where two share it; "" for none. */
  private String cluster(RvRow host) {
    String name = host.text(RvColumn.CLUSTER);
    boolean unique = clustersByName.getOrDefault(name, Set.of()).size() <= 1;
    return name.isEmpty() || unique ? name : clusterPath(host);
  }

  private Map<String, String> labels(RvRow host) {
    return cluster(host).isEmpty() ? Map.of() : Map.of(CLUSTER, cluster(host));
  }

  private Server server(RvRow host) {
    Resources capacity =
        GuestSizing.amounts(host.count(RvColumn.HOST_CORES), host.bytes(RvColumn.HOST_MEMORY));
    return new Server(host.text(RvColumn.HOST), capacity, state(host), labels(host));
  }

  private ServerState state(RvRow host) {
    String name = host.text(RvColumn.HOST);
    if (host.isSet(RvColumn.MAINTENANCE)) {
      notes.count("set to drain", "host", "in maintenance", name);
      return ServerState.DRAINING;
    }
    String reason;
    if (host.isSet(RvColumn.QUARANTINE)) {
      reason = "in quarantine";
    } else if (lacksVmotion(host)) {
      reason = "without vMotion";
    } else if (ofUnknownRoom.contains(hostKey(host))) {
      reason = "with a machine of unknown size, or out of vCenter's reach";
    } else {
      return ServerState.ACTIVE;
    }
    notes.count("cordoned", "host", reason, name);
    return ServerState.CORDONED;
  }

  private static boolean lacksVmotion(RvRow host) {
    return !host.text(RvColumn.VMOTION).isEmpty() && !host.isSet(RvColumn.VMOTION);
  }

  private static String name(RvRow machine) {
    String name = machine.text(RvColumn.MACHINE);
    return name.isEmpty() ? "(no name)" : name;
  }

  private boolean takesRoom(RvRow machine) {
    if (machine.isSet(RvColumn.TEMPLATE)) {
      notes.leftOut("template", "", name(machine));
    } else if (machine.word(RvColumn.POWER).matches("(powered)?off|suspended")) {
      notes.leftOut(MACHINE, "powered off or suspended", name(machine));
    } else if (!hosts.containsKey(hostKey(machine))) {
      notes.leftOut(MACHINE, "on a host that is not listed", name(machine));
    } else {
      return true;
    }
    return false;
  }

  private RvRow hostOf(RvRow machine) {
    return Objects.requireNonNull(hosts.get(hostKey(machine)));
  }

  private List<Job> jobs(List<RvRow> machines) {
    Map<String, Long> uses =
        machines.stream().collect(groupingBy(RvToolsMapping::name, counting()));
    Set<String> taken = new HashSet<>(uses.keySet());
    List<List<String>> groups =
        machines.stream().map(machine -> rules.add(machine, cluster(hostOf(machine)))).toList();
    List<Job> jobs = new ArrayList<>();
    for (RvRow machine : machines) {
      String id =
          uses.getOrDefault(name(machine), 0L) == 1 ? name(machine) : rename(machine, taken);
      RvRow host = hostOf(machine);
      String whyPinned = whyPinned(machine, host);
      if (whyPinned != null) {
        notes.pinned(MACHINE, whyPinned, id);
      }
      Resources size =
          GuestSizing.amounts(machine.count(RvColumn.CPUS), machine.bytes(RvColumn.MEMORY));
      jobs.add(
          new Job(id, size, host.text(RvColumn.HOST))
              .withPinned(whyPinned != null)
              .withRequires(labels(host))
              .withGroups(groups.get(jobs.size())));
    }
    return jobs;
  }

  /** vCenter lets machines in different folders have one name. */
  private String rename(RvRow machine, Set<String> taken) {
    String own = machine.text(RvColumn.MACHINE_ID);
    String stem = name(machine) + " (" + (own.isEmpty() ? machine.text(RvColumn.HOST) : own) + ")";
    String id = stem;
    for (int number = 2; !taken.add(id); number++) {
      id = stem + " " + number;
    }
    notes.count("renamed", MACHINE, "whose name another has too", id);
    return id;
  }

  private @Nullable String whyPinned(RvRow machine, RvRow host) {
    if (machine.count(RvColumn.CPUS) == 0 || machine.bytes(RvColumn.MEMORY) == 0) {
      ofUnknownRoom.add(hostKey(host));
      return "whose size is no number";
    }
    if (!machine.word(RvColumn.CONNECTION).matches("(connected)?")) {
      if (machine.word(RvColumn.CONNECTION).equals("disconnected")) {
        ofUnknownRoom.add(hostKey(host));
      }
      return "that vCenter cannot reach";
    }
    if (!machine.word(RvColumn.POWER).matches("(powered)?on")) {
      return "whose power state is unknown";
    }
    if (!machine.word(RvColumn.FAULT_TOLERANCE).matches("(notconfigured)?")) {
      return "with Fault Tolerance";
    }
    if (name(machine).matches("vCLS[- ].*")) {
      return "that vCenter places itself";
    }
    if (host.cells().containsKey(RvColumn.CLUSTER) && cluster(host).isEmpty()) {
      return "on a host outside any cluster";
    }
    if (lacksVmotion(host)) {
      return "on a host without vMotion";
    }
    return rules.isInDoubt(machine) ? "with a cluster rule that is not understood" : null;
  }
}
