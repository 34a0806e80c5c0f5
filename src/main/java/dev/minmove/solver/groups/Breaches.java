package dev.minmove.solver.groups;

import dev.minmove.solver.Group;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Server;
import dev.minmove.solver.Unresolved;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.rules.GroupLimit;
import dev.minmove.solver.rules.Quota;
import dev.minmove.solver.rules.Rules;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Lists how the groups' rules are broken, with the jobs in given places. */
public final class Breaches {
  /** A job of a group, with the number by which the caller knows it, and where it is. */
  public record Member(int number, String id, Server server) {}

  /**
   * One rule of a group, broken in one domain.
   *
   * @param members those that have a part in it
   * @param limit the one that is exceeded; null where members that belong together are apart
   */
  public record Breach(String group, List<Member> members, @Nullable Quota limit, String text) {
    /** Returns whether it makes a server illegal by itself. */
    public boolean ofOneServer() {
      return limit != null && limit.isPerServer();
    }

    List<Integer> jobs() {
      return members.stream().map(Member::number).toList();
    }
  }

  private static final String BEFORE_OBSTACLE = "; this is not mended, as ";

  private Breaches() {}

  /** Takes each job's server by index, or {@link Instance#NOWHERE}. */
  static List<Breach> of(Problem problem, int[] places) {
    Map<String, List<Member>> placed = new HashMap<>();
    for (int job = 0; job < places.length; job++) {
      for (String id :
          places[job] == Instance.NOWHERE ? List.<String>of() : problem.jobs().get(job).groups()) {
        placed
            .computeIfAbsent(id, unused -> new ArrayList<>())
            .add(new Member(job, problem.jobs().get(job).id(), problem.servers().get(places[job])));
      }
    }
    return problem.groups().stream()
        .flatMap(group -> of(group, placed.getOrDefault(group.id(), List.of())).stream())
        .toList();
  }

  /** Returns how one group is broken. */
  public static List<Breach> of(Group group, List<Member> members) {
    List<Breach> breaches = new ArrayList<>();
    List<String> hosts = members.stream().map(member -> member.server().id()).distinct().toList();
    if (group.together() && hosts.size() > 1) {
      breaches.add(
          new Breach(
              group.id(),
              members,
              null,
              "group "
                  + group.id()
                  + " must share a server, but is on "
                  + Rules.some(hosts, ", ")));
    }
    for (GroupLimit limit : GroupLimit.of(group)) {
      Map<String, List<Member>> byDomain = new TreeMap<>();
      members.forEach(
          member ->
              byDomain
                  .computeIfAbsent(limit.domain(member.server()), unused -> new ArrayList<>())
                  .add(member));
      byDomain.forEach(
          (domain, inside) -> {
            if (inside.size() > limit.most()) {
              List<String> ids = inside.stream().map(Member::id).toList();
              breaches.add(
                  new Breach(
                      group.id(),
                      inside,
                      limit,
                      domain
                          + " holds "
                          + inside.size()
                          + " jobs of "
                          + limit.group()
                          + " ("
                          + Rules.some(ids, ", ")
                          + "), which allows "
                          + limit.most()));
            }
          });
    }
    return breaches;
  }

  /** Returns an entry that states a breach, and after it what stands in the way. */
  static Unresolved entry(Breach breach, Member member, String obstacle) {
    return new Unresolved(
        member.server().id(), member.id(), breach.text() + BEFORE_OBSTACLE + obstacle);
  }

  /** Returns the text of the breach that an entry states, or null if it is about something else. */
  public static @Nullable String statedIn(Unresolved entry) {
    int end = entry.reason().indexOf(BEFORE_OBSTACLE);
    return end < 0 ? null : entry.reason().substring(0, end);
  }
}
