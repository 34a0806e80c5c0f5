package dev.minmove.format.platform.proxmox;

import static java.util.stream.Collectors.toSet;

import dev.minmove.format.platform.Conversion;
import dev.minmove.format.platform.ConversionNotes;
import dev.minmove.format.platform.GuestSizing;
import dev.minmove.format.platform.proxmox.HaRules.GuestAffinity;
import dev.minmove.solver.Group;
import dev.minmove.solver.Job;
import dev.minmove.solver.Migration;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import dev.minmove.solver.ServerState;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A cluster as a snapshot: nodes by name, and the guests that take room by their id. */
public final class ProxmoxMapping {
  private static final String GUEST = "guest";

  private final ProxmoxCluster cluster;
  private final GuestSizing sizing;
  private final ConversionNotes notes;
  private final Set<String> available;
  private final Map<String, Job> jobs = new LinkedHashMap<>();
  private final Set<String> withUnknownGuests = new HashSet<>();
  private final Map<String, Long> explainedMemory = new HashMap<>();

  private ProxmoxMapping(ProxmoxCluster cluster, GuestSizing sizing, ConversionNotes notes) {
    this.cluster = cluster;
    this.sizing = sizing;
    this.notes = notes;
    available =
        cluster.nodes().values().stream()
            .filter(node -> node.state() == ServerState.ACTIVE)
            .map(ProxmoxNode::name)
            .collect(toSet());
  }

  public static Conversion convert(
      ProxmoxCluster cluster, GuestSizing sizing, ConversionNotes notes) {
    return notes.attachTo(new ProxmoxMapping(cluster, sizing, notes).problem());
  }

  private Problem problem() {
    cluster.oddRows().forEach(row -> notes.leftOut("row", "without a type, name or vmid", row));
    cluster.guests().values().forEach(this::add);
    List<Group> groups =
        cluster.haRules().guestRules().stream().map(this::group).filter(Objects::nonNull).toList();
    Resources overcommit = sizing.overcommit(notes);
    List<Server> servers = new ArrayList<>();
    for (ProxmoxNode node : cluster.nodes().values()) {
      if (node.usage().hasSizes()) {
        servers.add(server(node).withOvercommit(overcommit));
      } else {
        notes.leftOut(node.online() ? "node" : "offline node", "without sizes", node.name());
      }
    }
    return new Problem(servers, List.copyOf(jobs.values()), groups);
  }

  private Server server(ProxmoxNode node) {
    ProxmoxUsage usage = node.usage();
    Server server =
        new Server(node.name(), GuestSizing.amounts(usage.coreCount(), usage.memorySize()))
            .withState(node.state());
    if (!node.online()) {
      notes.count("cordoned", "node", "not online, but not known to be dead", node.name());
    } else if (node.inMaintenance()) {
      notes.count("set to drain", "node", "in maintenance", node.name());
    }
    long unexplained = usage.memory() - explainedMemory.getOrDefault(node.name(), 0L);
    if (unexplained <= 0 || !withUnknownGuests.contains(node.name())) {
      return server;
    }
    notes.count("reserved the unexplained memory of", "node", "with such a guest", node.name());
    return server.withReserved(Resources.ofThousandths(Map.of(GuestSizing.MEMORY, unexplained)));
  }

  private void add(ProxmoxGuest guest) {
    ProxmoxNode node = cluster.nodes().get(guest.node());
    if (guest.template()) {
      notes.leftOut("template", "", guest.shown());
    } else if (guest.isStopped()) {
      notes.leftOut("stopped guest", "", guest.shown());
    } else if (node == null || !node.usage().hasSizes()) {
      notes.leftOut(GUEST, "on a node that is not listed, or has no sizes", guest.shown());
    } else if (guest.usage().memorySize() == 0) {
      notes.leftOut(GUEST, "of unknown state and size", guest.shown());
      withUnknownGuests.add(node.name());
    } else {
      Job job =
          new Job(guest.id(), load(guest), node.name())
              .withName(guest.name().isBlank() ? null : guest.name())
              .withMigration(guest.isContainer() ? Migration.RESTART : Migration.LIVE);
      jobs.put(guest.id(), withRules(job, guest, node));
    }
  }

  private Resources load(ProxmoxGuest guest) {
    ProxmoxUsage usage = guest.usage();
    explainedMemory.merge(
        guest.node(), usage.memory(), (a, b) -> Math.min(a + b, Resources.MAX_THOUSANDTHS));
    if (sizing.allocated()) {
      return GuestSizing.amounts(usage.coreCount(), usage.memorySize());
    }
    if (!usage.hasReading()) {
      notes.count("took the configured size of", GUEST, "without a reading", guest.shown());
    }
    return GuestSizing.amounts(
        usage.cores() < 0 ? usage.coreCount() : usage.cores(),
        usage.memory() == 0 ? usage.memorySize() : usage.memory());
  }

  private Job withRules(Job job, ProxmoxGuest guest, ProxmoxNode node) {
    MigrationCheck check = cluster.checks().getOrDefault(guest.id(), MigrationCheck.UNASKED);
    List<String> allowed = allowedNodes(guest);
    String whyPinned =
        allowed != null && allowed.isEmpty()
            ? "with rules that no node meets"
            : whyPinned(guest, node, check);
    if (whyPinned != null) {
      notes.pinned(GUEST, whyPinned, guest.shown());
      return job.withPinned(true);
    }
    return avoiding(job, check.unequipped())
        .withRequiresAny(allowed == null ? Map.of() : Map.of(Server.ID_LABEL, allowed));
  }

  private @Nullable String whyPinned(ProxmoxGuest guest, ProxmoxNode node, MigrationCheck check) {
    if (!node.online()) {
      return "on a node that is not online";
    }
    if (!guest.lock().isEmpty()) {
      return "with the lock '" + guest.lock() + "'";
    }
    if (!guest.isRunning()) {
      return "in the state '" + guest.status() + "'";
    }
    if (guest.isManaged() && !guest.haState().equals("started")) {
      return "in the HA state '" + guest.haState() + "'";
    }
    if (cluster.haRules().hasUnknownRule(guest.id())) {
      return "with an HA rule or group that is not understood";
    }
    return check.obstacle();
  }

  /** Returns null for all. A replicated machine migrates live only to one of its replicas. */
  private @Nullable List<String> allowedNodes(ProxmoxGuest guest) {
    List<String> byRule =
        guest.haState().equals("ignored") ? null : cluster.haRules().nodesFor(guest, available);
    if (guest.isContainer() || cluster.replicas(guest.id()).isEmpty()) {
      return byRule;
    }
    List<String> allowed = new ArrayList<>(cluster.replicas(guest.id()));
    allowed.add(guest.node());
    return allowed.stream().filter(node -> byRule == null || byRule.contains(node)).toList();
  }

  private static Job avoiding(Job job, List<String> nodes) {
    List<String> all = new ArrayList<>(job.forbids().getOrDefault(Server.ID_LABEL, List.of()));
    nodes.stream().filter(node -> !node.equals(job.server())).forEach(all::add);
    return all.isEmpty() ? job : job.withForbids(Map.of(Server.ID_LABEL, all));
  }

  /** The manager keeps guests from the node of a partner even while that partner is stopped. */
  private @Nullable Group group(GuestAffinity rule) {
    String id = "ha:" + rule.name();
    List<String> taken = new ArrayList<>();
    List<Job> members = new ArrayList<>();
    for (String member : Set.copyOf(rule.guests())) {
      ProxmoxGuest guest = cluster.guests().get(member);
      if (guest == null || guest.haState().equals("ignored")) {
        continue;
      }
      Job job = jobs.get(member);
      if (job != null) {
        members.add(job);
      } else if (!rule.together()) {
        taken.add(guest.node());
      }
    }
    for (Job job : members) {
      List<String> groups = new ArrayList<>(job.groups());
      groups.add(id);
      jobs.put(job.id(), avoiding(job, taken).withGroups(groups));
    }
    if (members.isEmpty()) {
      return null;
    }
    return rule.together()
        ? new Group(id).withTogether(true)
        : new Group(id).withMaxPer(Map.of(Server.ID_LABEL, 1));
  }
}
