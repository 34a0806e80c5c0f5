package dev.minmove.fleet.advice;

import dev.minmove.fleet.event.ServerType;
import dev.minmove.fleet.output.ScaleOut;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Status;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds the fewest servers to add. It starts from what counting demands, grows that by what the
 * solver leaves over until there is a repair, then tries fewer servers, and at last smaller ones.
 */
final class ScaleOutSearch {
  /** Packing the leftovers is enough by construction, unless a job must displace others. */
  private static final int MAX_GROWTH_ROUNDS = 3;

  private final AdviceWorkBudget allowance;
  private final ServerTypeCatalogue catalogue;
  private final UnmendableJobs obstacles;
  private final Problem problem;
  private final List<CapacityNeed> needs;
  private final MixCoverage cover;
  private final List<ServerMix> failed = new ArrayList<>();
  private final List<ServerMix> refuted = new ArrayList<>();

  ScaleOutSearch(Problem given, List<ServerType> types, AdviceWorkBudget allowance) {
    this.allowance = allowance;
    catalogue = new ServerTypeCatalogue(types, given);
    obstacles = new UnmendableJobs(given, types, allowance);
    problem = obstacles.remainder();
    needs = CapacityNeed.of(problem, allowance);
    cover = new MixCoverage(needs, catalogue, problem.jobs().size());
  }

  ScaleOut advise() {
    ServerMix mix = cover.greedy();
    ScaleOutTrial trial = attempt(mix);
    ScaleOutReport report = new ScaleOutReport(catalogue, obstacles, needs);
    for (int round = 0; round < MAX_GROWTH_ROUNDS && !trial.repaired(); round++) {
      UnplacedJobs unplaced = trial.unplaced(catalogue);
      if (round == 0 && needs.isEmpty()) {
        report.scattered(unplaced.excess());
      }
      ServerMix grown = unplaced.packedInto(trial.used());
      if (!allowance.remains() || (round > 0 && trial.repair().status() == Status.UNKNOWN)) {
        return report.unchecked(round == 0 ? grown : mix);
      }
      if (grown.equals(mix)) {
        return trial.repair().status() == Status.UNKNOWN && mix.total() > 0
            ? report.unchecked(mix)
            : report.partial(trial);
      }
      mix = grown;
      trial = attempt(mix);
    }
    if (!trial.repaired()) {
      return report.partial(trial);
    }
    ScaleOutTrial best = smaller(fewer(bisect(trial)));
    return report.checked(best, provedFewest(best.used().total()));
  }

  private ScaleOutTrial attempt(ServerMix mix) {
    ScaleOutTrial trial = ScaleOutTrial.run(problem, mix, catalogue, allowance);
    if (!trial.repaired()) {
      failed.add(mix);
    }
    if (trial.repair().status() == Status.INFEASIBLE) {
      refuted.add(mix);
    }
    return trial;
  }

  private boolean worthTrying(ServerMix mix) {
    return allowance.remains() && failed.stream().noneMatch(mix::within) && cover.metBy(mix);
  }

  /** Halves the distance to the counted bound, keeping to the types in use. */
  private ScaleOutTrial bisect(ScaleOutTrial start) {
    ScaleOutTrial best = start;
    int low = cover.fewest();
    while (low < best.used().total() && allowance.remains()) {
      int middle = (low + best.used().total()) / 2;
      ServerMix mix = cover.trimmed(best.used(), best.used().total() - middle);
      ScaleOutTrial trial = mix.total() == middle && worthTrying(mix) ? attempt(mix) : null;
      if (trial != null && trial.repaired()) {
        best = trial;
      } else {
        low = middle + 1;
      }
    }
    return best;
  }

  /** Tries every other way to do with one server less, for as long as one works. */
  private ScaleOutTrial fewer(ScaleOutTrial start) {
    ScaleOutTrial best = start;
    while (best.used().total() > cover.fewest()) {
      List<ServerMix> mixes = new ArrayList<>(oneFewer(best.used().total()));
      mixes.sort(Comparator.comparingDouble(mix -> -mix.size(catalogue)));
      ScaleOutTrial better = firstThatRepairs(mixes, best);
      if (better.used().equals(best.used())) {
        break;
      }
      best = better;
    }
    return best;
  }

  private List<ServerMix> oneFewer(int total) {
    return ServerMix.all(catalogue, catalogue.strongest(), total - 1);
  }

  private ScaleOutTrial smaller(ScaleOutTrial best) {
    if (best.used().total() == 0) {
      return best;
    }
    double size = best.used().size(catalogue);
    List<Integer> everyType = IntStream.range(0, catalogue.count()).boxed().toList();
    return firstThatRepairs(
        ServerMix.all(catalogue, everyType, best.used().total()).stream()
            .filter(mix -> mix.size(catalogue) < size)
            .sorted(Comparator.comparingDouble(mix -> mix.size(catalogue)))
            .toList(),
        best);
  }

  private ScaleOutTrial firstThatRepairs(List<ServerMix> mixes, ScaleOutTrial otherwise) {
    for (ServerMix mix : mixes) {
      if (worthTrying(mix)) {
        ScaleOutTrial trial = attempt(mix);
        if (trial.repaired()) {
          return trial;
        }
      }
    }
    return otherwise;
  }

  private boolean provedFewest(int total) {
    if (!catalogue.complete()) {
      return false;
    }
    if (total <= cover.fewest()) {
      return true;
    }
    List<ServerMix> mixes = oneFewer(total);
    return !mixes.isEmpty()
        && mixes.stream()
            .allMatch(mix -> !cover.metBy(mix) || refuted.stream().anyMatch(mix::within));
  }
}
