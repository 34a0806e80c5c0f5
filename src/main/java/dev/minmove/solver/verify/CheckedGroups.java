package dev.minmove.solver.verify;

import static dev.minmove.solver.verify.Fault.require;

import dev.minmove.solver.Group;
import dev.minmove.solver.Job;
import dev.minmove.solver.Move;
import dev.minmove.solver.Problem;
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
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rules of groups that reach beyond one server, while a repair is executed. */
final class CheckedGroups {
  private final Map<String, Group> groups = new LinkedHashMap<>();
  private final Map<String, Server> servers = new HashMap<>();
  private final Map<String, Job> jobs = new HashMap<>();
  private final Map<String, List<String>> members = new HashMap<>();
  private final Map<String, @Nullable String> places = new HashMap<>();
  private final Set<String> stopped = new HashSet<>();

  CheckedGroups(Problem problem, List<String> relaxed) throws Fault {
    problem.groups().forEach(group -> groups.put(group.id(), group));
    for (String id : relaxed) {
      require(
          groups.containsKey(id) && group(id).soft(), "relaxes ", id, ", which is no soft group");
      groups.put(id, group(id).withMaxPer(Map.of()).withTogether(false));
    }
    if (!groups.isEmpty()) {
      problem.servers().forEach(server -> servers.put(server.id(), server));
      for (Job job : problem.jobs()) {
        for (String id : job.groups()) {
          members.computeIfAbsent(id, unused -> new ArrayList<>()).add(job.id());
          jobs.put(job.id(), job);
          places.put(job.id(), job.server());
        }
      }
    }
  }

  /** Returns the groups by id, without the rules of those that yield. */
  Map<String, Group> inForce() {
    return groups;
  }

  void play(int wave, List<Move> stops, List<Move> allStarts) throws Fault {
    stops.stream().map(Move::job).filter(jobs::containsKey).forEach(stopped::add);
    Map<String, String> starts = new LinkedHashMap<>();
    allStarts.stream()
        .filter(move -> jobs.containsKey(move.job()))
        .forEach(move -> starts.put(move.job(), move.to()));
    Set<String> concerned = new TreeSet<>();
    Stream.concat(stops.stream(), allStarts.stream())
        .forEach(move -> concerned.addAll(groupsOf(move.job())));
    for (String id : concerned) {
      checkDisturbed(wave, group(id), starts);
      checkTogether(wave, group(id), starts);
      for (Map.Entry<String, Integer> limit : group(id).maxPer().entrySet()) {
        checkPeak(wave, id, limit.getKey(), limit.getValue(), starts);
      }
    }
    places.putAll(starts);
    stopped.removeAll(starts.keySet());
  }

  private void checkDisturbed(int wave, Group group, Map<String, String> starts) throws Fault {
    Integer most = group.maxMoving();
    if (most != null) {
      long count =
          membersOf(group.id()).stream()
              .filter(job -> stopped.contains(job) || starts.containsKey(job))
              .map(job -> servers.get(places.get(job)))
              .filter(home -> home != null && home.state() != ServerState.DOWN)
              .count();
      require(count <= most, "wave ", wave, " disturbs ", count, " jobs of group ", group.id());
    }
  }

  private void checkTogether(int wave, Group group, Map<String, String> starts) throws Fault {
    List<String> all = membersOf(group.id());
    if (group.together() && all.stream().anyMatch(starts::containsKey)) {
      long ends =
          all.stream()
              .map(job -> starts.getOrDefault(job, stopped.contains(job) ? null : places.get(job)))
              .distinct()
              .count();
      require(ends == 1, "wave ", wave, " splits group ", group.id());
    }
  }

  private void checkPeak(int wave, String id, String label, int most, Map<String, String> starts)
      throws Fault {
    Map<String, Integer> peak = new HashMap<>();
    Set<String> entered = new TreeSet<>();
    for (String job : membersOf(id)) {
      String from = domain(places.get(job), label);
      String to = domain(starts.get(job), label);
      if (from != null && !stopped.contains(job) && !from.equals(to)) {
        peak.merge(from, 1, Integer::sum);
      }
      if (to != null) {
        peak.merge(to, 1, Integer::sum);
        if (!to.equals(from)) {
          entered.add(to);
        }
      }
    }
    for (String domain : entered) {
      int count = peak.getOrDefault(domain, 0);
      require(count <= most, "wave ", wave, " puts ", count, " jobs of group ", id, " in ", domain);
    }
  }

  /** Returns how each broken group is broken now, with the servers that have a part in that. */
  Map<String, Set<String>> broken() {
    Map<String, Set<String>> broken = new LinkedHashMap<>();
    for (Group group : groups.values()) {
      List<String> hosts =
          membersOf(group.id()).stream().map(places::get).filter(Objects::nonNull).toList();
      if (group.together() && new HashSet<>(hosts).size() > 1) {
        broken.put("group " + group.id() + " is split", new HashSet<>(hosts));
      }
      group
          .maxPer()
          .forEach(
              (label, most) -> {
                Map<String, List<String>> byDomain = new TreeMap<>();
                hosts.forEach(
                    host ->
                        byDomain
                            .computeIfAbsent(domain(host, label), unused -> new ArrayList<>())
                            .add(host));
                byDomain.forEach(
                    (domain, inside) -> {
                      if (inside.size() > most) {
                        broken.put(
                            "group " + group.id() + " has too many jobs in " + domain,
                            new HashSet<>(inside));
                      }
                    });
              });
    }
    return broken;
  }

  private @Nullable String domain(@Nullable String server, String label) {
    Server host = servers.get(server);
    if (host == null) {
      return null;
    }
    String value = label.equals("server") ? null : host.labels().get(label);
    return value == null ? "server " + server : label + " " + value;
  }

  private Group group(String id) {
    return Objects.requireNonNull(groups.get(id));
  }

  private List<String> groupsOf(String job) {
    Job member = jobs.get(job);
    return member == null ? List.of() : member.groups();
  }

  private List<String> membersOf(String group) {
    return members.getOrDefault(group, List.of());
  }
}
