package dev.minmove.audit;

import dev.minmove.audit.history.Item;
import dev.minmove.fleet.event.Change;
import dev.minmove.solver.Resources;
import dev.minmove.solver.ServerState;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;

/**
 * Fleets so full that no search finishes. Their plans show each step of the local search, the bound
 * and the ordering of waves, which the plans of an easy fleet do not.
 */
final class HardFleets {
  private record Recipe(
      String fleet, int servers, int percentFull, int dearestMove, boolean rules) {}

  private HardFleets() {}

  static List<Item> record() {
    Recording recording = new Recording();
    play(recording, new Recipe("full", 60, 96, 1, false), Map.of());
    play(recording, new Recipe("weighted", 150, 93, 9, false), Map.of("maxMovesPerServer", "2"));
    play(recording, new Recipe("ruled", 50, 92, 3, true), Map.of("maxMovesPerWave", "8"));
    play(recording, new Recipe("live", 30, 95, 1, true), Map.of("allowStops", "false"));
    play(recording, new Recipe("overfull", 25, 103, 2, true), Map.of());
    return recording.items();
  }

  private static void play(Recording recording, Recipe recipe, Map<String, String> policy) {
    String fleet = recipe.fleet();
    Random random = new Random(recipe.servers());
    recording.policy(fleet, policy);
    recording.policy(fleet, Map.of("timeLimit", "150ms"));
    for (int server = 0; server < recipe.servers(); server++) {
      Map<String, String> labels = Map.of("disk", server % 3 == 0 ? "ssd" : "hdd");
      recording.sendInBatch(
          fleet,
          new Change.ServerSet(
              "s" + server, Resources.of("cpu", 1000).and("mem", 1000), null, labels));
    }
    int jobs = 8 * recipe.servers();
    int mean = 10 * recipe.percentFull() / 8;
    List<Change.LoadChanged> rises = new ArrayList<>();
    for (int job = 0; job < jobs; job++) {
      int cpu = mean - 80 + random.nextInt(161);
      int mem = mean - 80 + random.nextInt(161);
      recording.sendInBatch(
          fleet,
          new Change.JobSet(
              "j" + job,
              "s" + job % recipe.servers(),
              Resources.of("cpu", cpu).and("mem", mem),
              recipe.rules() && job % 23 == 0,
              1 + random.nextInt(recipe.dearestMove()),
              recipe.rules() && job % 4 == 0 ? "group-" + random.nextInt(jobs / 12) : null,
              recipe.rules() && job % 17 == 1 ? Map.of("disk", "ssd") : null));
      if (job % 9 == 0) {
        rises.add(new Change.LoadChanged("j" + job, Resources.of("cpu", cpu + 15)));
      }
    }
    recording.send(fleet, new Change.Tick());
    recording.send(fleet, new Change.LoadsChanged(rises));
    recording.send(fleet, new Change.ServerSet("s1", null, ServerState.DRAINING, null));
  }
}
