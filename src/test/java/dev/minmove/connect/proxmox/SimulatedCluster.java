package dev.minmove.connect.proxmox;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * A Proxmox VE cluster as its API shows it, after the behaviour of pve-manager, qemu-server,
 * pve-container and pve-ha-manager. Each request advances every migration by a step, so no test
 * depends on a clock.
 */
final class SimulatedCluster {
  static final long GIB = 1L << 30;

  /** What the API's handlers die with. */
  static final class ApiError extends RuntimeException {
    private static final long serialVersionUID = 1L;
    final int status;

    ApiError(int status, String message) {
      super(message);
      this.status = status;
    }
  }

  /** A guest: its row of the resources, and what the row does not show. */
  static final class Guest {
    final Map<String, Object> row = new HashMap<>();
    final Map<String, Object> preconditions = new HashMap<>();
    final List<Guest> partners = new ArrayList<>();
    boolean hasStatistics = true;
    boolean migrationFails;
    boolean managerRefuses;
    boolean startFails;
    String exitStatus = "OK";

    Guest with(String field, Object value) {
      row.put(field, value);
      return this;
    }

    String node() {
      return (String) row.get("node");
    }

    boolean isContainer() {
      return row.get("type").equals("lxc");
    }
  }

  final Map<String, Map<String, Object>> nodes = new TreeMap<>();
  final Map<String, Guest> guests = new TreeMap<>();
  final Map<String, Object> listings = new HashMap<>();
  final Set<String> rights = new HashSet<>(Set.of("Sys.Audit", "VM.Audit", "VM.Migrate"));

  /** The guests that a token sees without the right VM.Audit on all of them. */
  final Set<String> pool = new HashSet<>();

  volatile int version = 9;
  volatile boolean frozen;

  private final Map<String, Map<String, Object>> tasks = new LinkedHashMap<>();
  private final List<Deque<Runnable>> underWay = new ArrayList<>();

  void node(String name, long gibibytes) {
    nodes.put(
        name,
        new HashMap<>(
            Map.of(
                "id",
                "node/" + name,
                "type",
                "node",
                "node",
                name,
                "status",
                "online",
                "maxcpu",
                16,
                "maxmem",
                gibibytes * GIB)));
  }

  Guest guest(String type, int id, String node, long gibibytes) {
    Guest guest = new Guest();
    guest.row.putAll(
        Map.of(
            "id",
            type + "/" + id,
            "type",
            type,
            "vmid",
            id,
            "node",
            node,
            "name",
            "guest-" + id,
            "status",
            "running"));
    guest.row.putAll(
        Map.of(
            "template",
            0,
            "maxcpu",
            4,
            "cpu",
            0.25,
            "maxmem",
            2 * gibibytes * GIB,
            "mem",
            gibibytes * GIB));
    guests.put(String.valueOf(id), guest);
    return guest;
  }

  synchronized Object answer(String request, Map<String, String> parameters) {
    if (!frozen) {
      underWay.removeIf(Deque::isEmpty);
      underWay.forEach(steps -> steps.remove().run());
    }
    String path = request.substring(request.indexOf(' ') + 1);
    String[] steps = path.split("/", -1);
    if (steps[1].equals("nodes")) {
      return onNode(request, steps, parameters);
    }
    return switch (path) {
      case "/cluster/resources" -> resources(parameters.containsKey("type"));
      case "/access/permissions" ->
          Map.of("/vms", rights.contains("VM.Audit") ? Map.of("VM.Audit", 1) : Map.of());
      case "/cluster/options" -> listings.getOrDefault(path, Map.of());
      case "/cluster/ha/rules",
          "/cluster/ha/groups",
          "/cluster/ha/resources",
          "/cluster/replication" ->
          listing(path);
      default -> throw new ApiError(501, "Method '" + request + "' not implemented");
    };
  }

  private Object listing(String path) {
    if (path.endsWith("rules") && version < 9) {
      throw new ApiError(501, "Method 'GET " + path + "' not implemented");
    }
    if (path.endsWith("groups") && version >= 9) {
      throw new ApiError(500, "cannot index groups: ha groups have been migrated to rules");
    }
    return listings.getOrDefault(path, List.of());
  }

  private List<Map<String, Object>> resources(boolean onlyGuests) {
    List<Map<String, Object>> rows = new ArrayList<>();
    guests.forEach(
        (id, guest) -> {
          Map<String, Object> row = new HashMap<>(guest.row);
          if (!guest.hasStatistics) {
            row.keySet().retainAll(Set.of("id", "type", "vmid", "node", "lock", "hastate"));
            row.put("status", "unknown");
          }
          if (rights.contains("VM.Audit") || pool.contains(id)) {
            rows.add(row);
          }
        });
    if (!onlyGuests) {
      for (Map<String, Object> node : nodes.values()) {
        Map<String, Object> row = new HashMap<>(node);
        row.keySet().removeIf(key -> key.startsWith("max") && !rights.contains("Sys.Audit"));
        rows.add(row);
      }
      rows.add(
          Map.of("id", "sdn/pve1/localnetwork", "type", "sdn", "node", "pve1", "status", "ok"));
    }
    return rows;
  }

  private Object onNode(String request, String[] steps, Map<String, String> parameters) {
    String node = steps[2];
    if (!nodes.get(node).get("status").equals("online")) {
      throw new ApiError(595, "No route to host");
    }
    if (steps[3].equals("tasks")) {
      return steps.length > 4
          ? new HashMap<>(tasks.get(steps[4]))
          : tasks.values().stream()
              .filter(task -> task.get("node").equals(node) && !task.containsKey("endtime"))
              .map(HashMap::new)
              .toList();
    }
    Guest guest = guests.get(steps[4]);
    if (!steps[5].equals("migrate")
        || (version < 9 && guest.isContainer() && request.startsWith("GET"))) {
      throw new ApiError(501, "Method '" + request + "' not implemented");
    }
    if (!rights.contains("VM.Migrate")) {
      throw new ApiError(403, "Permission check failed (/vms/" + steps[4] + ", VM.Migrate)");
    }
    if (!guest.node().equals(node) || !guest.row.get("type").equals(steps[3])) {
      throw new ApiError(500, "Configuration file does not exist");
    }
    if (guest.row.containsKey("lock")) {
      throw new ApiError(500, "VM is locked (" + guest.row.get("lock") + ")");
    }
    if (request.startsWith("POST")) {
      return migrate(guest, parameters);
    }
    Map<String, Object> answer = new HashMap<>(guest.preconditions);
    answer.put("running", 1);
    answer.put(
        "dependent-ha-resources",
        guest.partners.stream().map(each -> "vm:" + each.row.get("vmid")).toList());
    return answer;
  }

  private String migrate(Guest guest, Map<String, String> form) {
    String target = form.get("target");
    if (!"1".equals(form.get(guest.isContainer() ? "restart" : "online"))) {
      throw new ApiError(500, "can't migrate a running guest without --online or --restart");
    }
    boolean managed = guest.row.containsKey("hastate");
    String type = managed ? "hamigrate" : guest.isContainer() ? "vzmigrate" : "qmigrate";
    String id = guest.row.get("vmid").toString();
    String upid =
        "UPID:%s:%08X:0A1B2C3D:6760A000:%s:%s:minmove@pve!balance:"
            .formatted(guest.node(), tasks.size(), type, id);
    Map<String, Object> task =
        new HashMap<>(
            Map.of(
                "upid", upid, "type", type, "id", id, "node", guest.node(), "status", "running"));
    tasks.put(upid, task);
    boolean fails =
        guest.migrationFails
            || (guest.preconditions.containsKey("local_disks")
                && !form.containsKey("with-local-disks"));
    Runnable end =
        () ->
            task.putAll(
                Map.of(
                    "status",
                    "stopped",
                    "endtime",
                    1,
                    "exitstatus",
                    fails && !managed ? "migration aborted" : guest.exitStatus));
    if (managed) {
      end.run();
      if (!guest.managerRefuses) {
        queueForManager(guest, target, fails);
        guest.partners.forEach(partner -> queueForManager(partner, target, false));
      }
    } else {
      Deque<Runnable> steps = new ArrayDeque<>();
      phase(steps, () -> {});
      phase(
          steps,
          () ->
              guest
                  .with("lock", "migrate")
                  .with("status", guest.isContainer() ? "stopped" : "running"));
      phase(steps, () -> guest.with("node", fails ? guest.node() : target).row.remove("lock"));
      phase(steps, end);
      phase(steps, () -> guest.with("status", guest.startFails ? "stopped" : "running"));
      underWay.add(steps);
    }
    return upid;
  }

  private void queueForManager(Guest guest, String target, boolean fails) {
    Deque<Runnable> steps = new ArrayDeque<>();
    phase(steps, () -> {});
    phase(steps, () -> guest.with("hastate", "migrate"));
    phase(steps, () -> guest.with("node", fails ? guest.node() : target));
    phase(steps, () -> guest.with("hastate", "started"));
    underWay.add(steps);
  }

  /** Each phase lasts long enough to be seen. */
  private static void phase(Deque<Runnable> steps, Runnable change) {
    steps.add(change);
    steps.add(() -> {});
  }
}
