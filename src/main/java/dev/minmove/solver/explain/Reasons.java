package dev.minmove.solver.explain;

import dev.minmove.solver.Unresolved;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.waves.Occupancy;
import java.util.ArrayList;
import java.util.List;

/** Lists what an end state leaves broken. */
public final class Reasons {
  private Reasons() {}

  public static List<Unresolved> list(Instance instance, int[] target) {
    Occupancy occupancy = Occupancy.at(instance, target);
    List<Unresolved> found = new ArrayList<>();
    for (int server = 0; server < instance.servers(); server++) {
      if (!occupancy.legal(server)) {
        found.add(
            new Unresolved(
                instance.problem().servers().get(server).id(),
                null,
                "no room was found for its jobs"));
      }
    }
    for (int job = 0; job < target.length; job++) {
      if (target[job] == Instance.NOWHERE) {
        found.add(
            new Unresolved(null, instance.problem().jobs().get(job).id(), "no room was found"));
      }
    }
    return found;
  }
}
