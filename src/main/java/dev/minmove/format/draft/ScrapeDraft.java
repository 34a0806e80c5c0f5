package dev.minmove.format.draft;

import dev.minmove.fleet.event.Change.LoadChanged;
import dev.minmove.format.InputException;
import dev.minmove.format.Text;
import dev.minmove.format.value.InputLimits;
import dev.minmove.format.value.Scalars;
import dev.minmove.solver.Resources;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The readings of one scrape, in the order of writing. */
public final class ScrapeDraft {
  private final List<LoadChanged> loads;
  private final Set<String> jobs;

  /** Makes room for about this many readings. */
  public ScrapeDraft(int expected) {
    loads = new ArrayList<>(expected);
    jobs = new HashSet<>(2 * expected);
  }

  public void add(String job, Resources load) {
    InputLimits.require(loads.size() + 1L, InputLimits.MAX_ITEMS, "readings in one scrape");
    if (!jobs.add(Scalars.id(job))) {
      throw new InputException(
          "job " + Text.quote(job) + " has two readings at one time; keep one");
    }
    if (load.size() == 0) {
      throw new InputException("the load of job " + Text.quote(job) + " names no resource");
    }
    loads.add(new LoadChanged(job, load));
  }

  public List<LoadChanged> build() {
    return Collections.unmodifiableList(loads);
  }
}
