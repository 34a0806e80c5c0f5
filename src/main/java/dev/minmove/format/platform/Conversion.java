package dev.minmove.format.platform;

import dev.minmove.solver.Problem;
import java.util.List;

/**
 * A platform's fleet as a snapshot.
 *
 * @param notes what was left out, pinned or assumed, and why; each is one printable line
 */
public record Conversion(Problem problem, List<String> notes) {
  public Conversion {
    notes = List.copyOf(notes);
  }
}
