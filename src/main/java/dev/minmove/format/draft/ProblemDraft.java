package dev.minmove.format.draft;

import dev.minmove.fleet.event.Limits;
import dev.minmove.format.InputException;
import dev.minmove.format.Text;
import dev.minmove.format.text.InputOptions;
import dev.minmove.format.value.InputLimits;
import dev.minmove.format.value.ResourceHeadings;
import dev.minmove.format.value.Vocabulary;
import dev.minmove.solver.Group;
import dev.minmove.solver.Job;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * The servers, jobs and groups of a snapshot, each with the line that a fault in it is blamed on.
 */
public final class ProblemDraft {
  private record LocatedValue<T>(T value, String source, long line) {
    InputException fault(String field, String problem) {
      return new InputException(problem).at(source, line, field);
    }
  }

  private final Map<String, LocatedValue<Server>> servers = new LinkedHashMap<>();
  private final Map<String, LocatedValue<Job>> jobs = new LinkedHashMap<>();

  private final Map<String, LocatedValue<Group>> groups = new LinkedHashMap<>();

  private final String name;
  private final InputOptions options;
  private int stopped;
  private String firstStopped = "";

  /** Starts a snapshot that warnings call {@code name}. */
  public ProblemDraft(String name, InputOptions options) {
    this.name = name;
    this.options = options;
  }

  /** Counts a job that takes no room, and is therefore no part of the problem. */
  public void leaveOutStopped(String job) {
    firstStopped = stopped++ == 0 ? job : firstStopped;
  }

  public void add(Group group, String source, long line) {
    put(groups, "group", group.id(), new LocatedValue<>(group, source, line));
  }

  public void add(Server server, String source, long line) {
    put(servers, "server", server.id(), new LocatedValue<>(server, source, line));
  }

  public void add(Job job, String source, long line) {
    put(jobs, "job", job.id(), new LocatedValue<>(job, source, line));
  }

  private static <T> void put(
      Map<String, LocatedValue<T>> rows, String kind, String id, LocatedValue<T> row) {
    InputLimits.require(rows.size() + 1L, InputLimits.MAX_ITEMS, kind + "s");
    LocatedValue<T> first = rows.putIfAbsent(id, row);
    if (first != null) {
      throw row.fault(
          "id",
          kind
              + " "
              + Text.quote(id)
              + " is already on line "
              + first.line
              + "; rename or remove one");
    }
  }

  /** Returns the resources that some server lists. */
  public Set<String> resources() {
    return resourcesOf(servers.values().stream().map(LocatedValue::value).toList());
  }

  /** Returns the resources that one of these servers lists. */
  public static Set<String> resourcesOf(List<Server> servers) {
    Set<String> names = new TreeSet<>();
    for (Server server : servers) {
      Resources capacity = server.capacity();
      for (int i = 0; i < capacity.size(); i++) {
        names.add(capacity.name(i));
      }
    }
    return names;
  }

  /** Drops the resources that the user did not ask for, or else names those that look like none. */
  public void selectResources() {
    if (options.resources().isEmpty()) {
      for (String resource : resources()) {
        if (ResourceHeadings.isNoResource(resource)) {
          warn(
              Text.quote(resource)
                  + " counts as a resource; if it is none, name the others with --resources");
        }
      }
      return;
    }
    ResourceSelection selection = new ResourceSelection(options.resources());
    try {
      selection.requireAmong(resources());
    } catch (InputException e) {
      throw e.at(name, 0, null);
    }
    servers.replaceAll(
        (id, row) -> new LocatedValue<>(selection.apply(row.value), row.source, row.line));
    jobs.replaceAll(
        (id, row) -> new LocatedValue<>(selection.apply(row.value), row.source, row.line));
  }

  /** Warns of what makes a fleet look healthier than it may be. */
  public void warnOfDoubts(List<UnitMismatch> mismatches) {
    mismatches.forEach(mismatch -> warn(mismatch.describe()));
    if (stopped > 0) {
      warn(
          "left out "
              + Text.count(stopped, "stopped job")
              + ", such as "
              + Text.quote(firstStopped));
    }
    if (jobs.isEmpty()) {
      warn("has no jobs that run, so nothing can need a move");
    }
  }

  public List<UnitMismatch> unitMismatches() {
    return UnitMismatch.find(
        servers.values().stream().map(row -> row.value.capacity()).toList(),
        jobs.values().stream().map(row -> row.value.load()).toList());
  }

  private void warn(String message) {
    options.warnings().accept(Text.printable(name + ": " + message));
  }

  /** Returns the problem, unless it names a server, group, label or resource that is not there. */
  public Problem build() {
    Set<String> resources = resources();
    for (LocatedValue<Server> row : servers.values()) {
      checkListed(row, "reserved", row.value.reserved(), resources);
      checkListed(row, "overcommit", row.value.overcommit(), resources);
    }
    if (!groups.isEmpty()) {
      checkLabels();
    }
    Map<String, Integer> members = new HashMap<>();
    for (LocatedValue<Job> row : jobs.values()) {
      checkServer(row);
      checkGroups(row, members);
      if (!servers.isEmpty()) {
        checkResources(row, resources);
      }
    }
    return new Problem(
        servers.values().stream().map(LocatedValue::value).toList(),
        jobs.values().stream().map(LocatedValue::value).toList(),
        groups.values().stream().map(LocatedValue::value).toList());
  }

  private static void checkListed(
      LocatedValue<Server> row, String field, Resources named, Set<String> resources) {
    for (int i = 0; i < named.size(); i++) {
      if (named.thousandths(i) > 0 && !resources.contains(named.name(i))) {
        throw row.fault(
            field,
            "server "
                + Text.quote(row.value.id())
                + " names "
                + unknownResource(named.name(i), resources));
      }
    }
  }

  /** Under a label that nobody has every server stands alone, so a slip would pass for a rule. */
  private void checkLabels() {
    Set<String> labels = labelsOf(servers.values().stream().map(LocatedValue::value).toList());
    for (LocatedValue<Group> row : groups.values()) {
      for (String label : row.value.maxPer().keySet()) {
        if (!labels.contains(label)) {
          throw row.fault(
              "maxPer",
              "group " + Text.quote(row.value.id()) + " counts by " + unknownLabel(label, labels));
        }
      }
    }
  }

  /** Returns the labels that a rule can name among these servers. */
  public static Set<String> labelsOf(List<Server> servers) {
    Set<String> labels = new TreeSet<>(Set.of(Server.ID_LABEL));
    servers.forEach(server -> labels.addAll(server.labels().keySet()));
    return labels;
  }

  /** Describes a label that no server has, with the likely fix. */
  public static String unknownLabel(String label, Set<String> known) {
    return "label "
        + Text.quote(label)
        + ", which no server has; "
        + Vocabulary.suggest(label, known)
            .orElse("give the servers that label, or write " + Server.ID_LABEL);
  }

  private void checkGroups(LocatedValue<Job> row, Map<String, Integer> members) {
    for (String group : row.value.groups()) {
      if (!groups.containsKey(group)) {
        throw row.fault(
            "groups",
            "job "
                + Text.quote(row.value.id())
                + " is in unknown group "
                + Text.quote(group)
                + "; "
                + Vocabulary.suggest(group, groups.keySet())
                    .orElse("list it under groups, with its rules"));
      }
      if (members.merge(group, 1, Integer::sum) > Limits.MAX_GROUP_MEMBERS) {
        throw row.fault(
            "groups",
            "group "
                + Text.quote(group)
                + " has more than the limit of "
                + Limits.MAX_GROUP_MEMBERS
                + " members");
      }
    }
  }

  private void checkServer(LocatedValue<Job> row) {
    String server = row.value.server();
    if (server != null && !servers.containsKey(server)) {
      throw row.fault(
          "server",
          "job "
              + Text.quote(row.value.id())
              + " is on unknown server "
              + Text.quote(server)
              + "; "
              + Vocabulary.suggest(server, servers.keySet())
                  .orElse("list that server, or leave the field out if the job needs a place"));
    }
  }

  private static void checkResources(LocatedValue<Job> row, Set<String> resources) {
    Resources load = row.value.load();
    for (int i = 0; i < load.size(); i++) {
      String name = load.name(i);
      if (load.thousandths(i) > 0 && !resources.contains(name)) {
        throw row.fault(
            "load",
            "job " + Text.quote(row.value.id()) + " uses " + unknownResource(name, resources));
      }
    }
  }

  /** Describes a resource that no server lists, with the likely fix. */
  public static String unknownResource(String name, Set<String> known) {
    return "resource "
        + Text.quote(name)
        + ", which no server lists; "
        + Vocabulary.suggest(name, known)
            .orElse("the servers list " + (known.isEmpty() ? "none" : String.join(", ", known)));
  }
}
