package dev.minmove.solver.groups;

import dev.minmove.solver.Group;
import dev.minmove.solver.Job;
import dev.minmove.solver.SolveOptions;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.rules.Rules;
import dev.minmove.solver.rules.Together;
import dev.minmove.solver.rules.WayOfMoving;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Says which jobs can move at all, given their partners and the limits on a wave. */
final class Mobility {
  private final Instance whole;
  private final SolveOptions options;
  private final Rules rules;
  private final List<List<Integer>> bundles;
  private final Map<Integer, List<Integer>> bundleOf = new HashMap<>();

  Mobility(Instance whole, SolveOptions options) {
    this.whole = whole;
    this.options = options;
    rules = Rules.of(whole.problem());
    bundles = Together.bundles(whole.problem());
    bundles.forEach(members -> members.forEach(job -> bundleOf.put(job, members)));
  }

  List<List<Integer>> bundles() {
    return bundles;
  }

  /** Returns a job and those that must share its server, in order. */
  List<Integer> company(int job) {
    return bundleOf.getOrDefault(job, List.of(job));
  }

  List<Group> groups(int job) {
    return rules.groups(given(job));
  }

  /** Returns how a job may leave a server. */
  WayOfMoving way(int job, int from) {
    return WayOfMoving.of(
        given(job), from == Instance.NOWHERE ? null : whole.problem().servers().get(from));
  }

  /** Returns why some jobs cannot all leave their servers in one wave, or null if they can. */
  @Nullable String whyImmobile(List<Integer> movers) {
    Map<String, Integer> moving = new HashMap<>();
    for (int job : movers) {
      WayOfMoving way = way(job, whole.home(job));
      if (whole.pinned(job)) {
        return "job " + given(job).id() + " is pinned";
      }
      if (way == WayOfMoving.STOP_ONLY && !options.allowStops()) {
        return "job " + given(job).id() + " moves only by a restart, and stops are not allowed";
      }
      for (Group group : way == WayOfMoving.NOT_RUNNING ? List.<Group>of() : groups(job)) {
        Integer most = group.maxMoving();
        if (most != null && moving.merge(group.id(), 1, Integer::sum) > most) {
          return "group " + group.id() + " lets only " + most + " move at once";
        }
      }
    }
    int most = Math.min(options.maxMovesPerWave(), options.maxMovesPerServer());
    return movers.size() > most ? "the limit on moves at once is " + most : null;
  }

  /** Returns why a job cannot leave its server, whatever room there is; null if it can. */
  @Nullable String whyItStays(int job) {
    String own = whyImmobile(List.of(job));
    if (own != null || company(job).size() == 1) {
      return own;
    }
    String all = whyImmobile(company(job));
    boolean canJoinOthers =
        company(job).stream()
            .map(whole::home)
            .distinct()
            .filter(server -> server != whole.home(job) && server != Instance.NOWHERE)
            .anyMatch(
                server ->
                    whyImmobile(
                            company(job).stream()
                                .filter(each -> whole.home(each) != server)
                                .toList())
                        == null);
    return all == null || canJoinOthers ? null : tie(job) + ", but " + all;
  }

  /** Returns "job app moves only together with cache". */
  String tie(int job) {
    List<String> others =
        company(job).stream().filter(each -> each != job).map(each -> given(each).id()).toList();
    return "job " + given(job).id() + " moves only together with " + Rules.some(others, ", ");
  }

  private Job given(int job) {
    return whole.problem().jobs().get(job);
  }
}
