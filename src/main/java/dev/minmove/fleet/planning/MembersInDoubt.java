package dev.minmove.fleet.planning;

import static java.util.Objects.requireNonNull;

import dev.minmove.fleet.inventory.GroupEntry;
import dev.minmove.fleet.inventory.Inventory;
import dev.minmove.fleet.inventory.JobEntry;
import dev.minmove.fleet.inventory.ServerEntry;
import dev.minmove.fleet.lifecycle.MoveCommitments;
import dev.minmove.solver.Group;
import dev.minmove.solver.Server;
import dev.minmove.solver.ServerState;
import dev.minmove.solver.rules.GroupLimit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What a search must leave alone in the groups of which a member may be moving or stopped without a
 * plan that says so. Its mates keep out of the rack that it may be entering, a bundle stays where
 * it is, and it uses up one of the group's {@code maxMoving}.
 */
final class MembersInDoubt {
  private final Set<JobEntry> fixed = new HashSet<>();
  private final Map<JobEntry, Map<String, List<String>>> barred = new HashMap<>();
  private final Map<String, Integer> mayMove = new HashMap<>();

  MembersInDoubt(Inventory inventory, MoveCommitments moves) {
    Map<GroupEntry, Set<JobEntry>> inDoubt = new HashMap<>();
    for (MoveCommitments.Hold hold : moves.holds()) {
      ServerEntry target = inventory.server(hold.server());
      for (GroupEntry group : inventory.groups().of(hold.job())) {
        inDoubt.computeIfAbsent(group, unused -> new HashSet<>()).add(hold.job());
        if (target != null && !group.group().soft()) {
          keepAway(group, hold.job(), target);
        }
      }
    }
    for (JobEntry job : inventory.health().stopped()) {
      inventory
          .groups()
          .of(job)
          .forEach(group -> inDoubt.computeIfAbsent(group, unused -> new HashSet<>()).add(job));
    }
    inDoubt.forEach((group, jobs) -> ration(group, jobs, moves));
  }

  private void keepAway(GroupEntry group, JobEntry moving, ServerEntry target) {
    if (group.group().together()) {
      group.members().stream().filter(job -> runs(job) && !job.isStopped()).forEach(fixed::add);
    }
    for (GroupLimit limit : GroupLimit.of(group.group())) {
      String label = target.server().label(limit.label()) == null ? Server.ID_LABEL : limit.label();
      String value = requireNonNull(target.server().label(label));
      for (JobEntry job : group.members()) {
        ServerEntry place = job.destination() != null ? job.destination() : job.server();
        if (!job.equals(moving) && (place == null || !value.equals(place.server().label(label)))) {
          barred
              .computeIfAbsent(job, unused -> new HashMap<>())
              .computeIfAbsent(label, unused -> new ArrayList<>())
              .add(value);
        }
      }
    }
  }

  /** Where the limit is used up, only stopped members move: first those that surely are. */
  private void ration(GroupEntry group, Set<JobEntry> inDoubt, MoveCommitments moves) {
    Integer most = group.group().maxMoving();
    List<JobEntry> disturbed =
        inDoubt.stream()
            .filter(MembersInDoubt::runs)
            .sorted(
                Comparator.comparing((JobEntry job) -> job.isStopped() && !moves.hasBegunStop(job))
                    .thenComparingInt(JobEntry::slot))
            .toList();
    if (most != null && disturbed.size() < most) {
      mayMove.put(group.id(), most - disturbed.size());
    } else if (most != null) {
      Set<JobEntry> first = new HashSet<>(disturbed.subList(0, most));
      group.members().stream()
          .filter(
              job ->
                  runs(job)
                      && !(job.isStopped() && (first.contains(job) || moves.hasBegunStop(job))))
          .forEach(fixed::add);
    }
  }

  private static boolean runs(JobEntry job) {
    ServerEntry server = job.server();
    return server != null && server.server().state() != ServerState.DOWN;
  }

  boolean fixes(JobEntry job) {
    return fixed.contains(job);
  }

  /** Returns, by label, the values that a job is to keep away from. */
  Map<String, List<String>> barred(JobEntry job) {
    return barred.getOrDefault(job, Map.of());
  }

  Group of(Group group) {
    return mayMove.containsKey(group.id()) ? group.withMaxMoving(mayMove.get(group.id())) : group;
  }
}
