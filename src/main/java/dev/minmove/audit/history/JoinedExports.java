package dev.minmove.audit.history;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Consecutive exports as one history, in which each item comes once. A fleet is carried from one
 * export into the next by a {@link FleetSeam}, so its audit never starts anew.
 */
final class JoinedExports implements History {
  private final List<String> names;
  private final List<History> exports;
  private final SortedMap<String, FleetSeam> seams = new TreeMap<>();
  private final List<Difference> faults = new ArrayList<>();
  private int current;

  /** Takes over the exports, the earliest first. */
  JoinedExports(List<String> names, List<History> exports) {
    this.names = names;
    this.exports = exports;
  }

  @Override
  public @Nullable Item next() {
    while (current < exports.size()) {
      Item item = exports.get(current).next();
      if (item == null) {
        endExport();
      } else if (!(item instanceof Item.Placed placed) || seamOf(placed.fleet()).passes(placed)) {
        return item;
      }
    }
    return null;
  }

  private FleetSeam seamOf(String fleet) {
    FleetSeam seam = seams.get(fleet);
    if (seam == null) {
      seam = new FleetSeam(problem -> faults.add(fault(fleet, problem)));
      seams.put(fleet, seam);
      enter(fleet, seam);
    }
    return seam;
  }

  private void enter(String fleet, FleetSeam seam) {
    seam.enter(
        startIn(current, fleet),
        current + 1 < exports.size() ? startIn(current + 1, fleet) : null,
        current <= firstToCheck(fleet));
  }

  /** Returns the export from which a fleet is audited: the first that has a start for it. */
  private int firstToCheck(String fleet) {
    int export = 0;
    while (export + 1 < exports.size()
        && exports.get(export).coverage().startOf(fleet).isLost()
        && exports.get(export + 1).coverage().starts().containsKey(fleet)) {
      export++;
    }
    return export;
  }

  /** An export of a daemon without checkpoints only says how much of the journal was deleted. */
  private FleetStart startIn(int export, String fleet) {
    Coverage coverage = exports.get(export).coverage();
    return coverage.deletedBefore().isEmpty() || coverage.starts().containsKey(fleet)
        ? coverage.startOf(fleet)
        : FleetSeam.unlisted(coverage.journalDeletedThrough());
  }

  private void endExport() {
    seams.values().forEach(FleetSeam::leave);
    for (Difference fault : exports.get(current).faults()) {
      faults.add(new Difference(fault.fleet(), names.get(current) + ": " + fault.message()));
    }
    if (++current < exports.size()) {
      seams.forEach(this::enter);
    }
  }

  private Difference fault(String fleet, String problem) {
    return new Difference(
        fleet,
        "fleet %s: %s does not join %s: %s"
            .formatted(fleet, names.get(current), names.get(current - 1), problem));
  }

  /** Later exports go on from where the earlier ones end, so their own starts do not count. */
  @Override
  public Coverage coverage() {
    SortedMap<String, FleetStart> starts = new TreeMap<>(exports.get(0).coverage().starts());
    starts.replaceAll((fleet, start) -> exports.get(firstToCheck(fleet)).coverage().startOf(fleet));
    Map<String, Position> deleted = new LinkedHashMap<>();
    for (History export : exports) {
      for (Position start : export.coverage().deletedBefore()) {
        deleted.putIfAbsent(start.topic() + "-" + start.partition(), start);
      }
    }
    return new Coverage(Selection.ALL, List.copyOf(deleted.values()), starts);
  }

  @Override
  public double progress() {
    return exports.stream()
        .mapToDouble(export -> Math.max(0, export.progress()))
        .average()
        .orElse(1);
  }

  @Override
  public LeftOut leftOut() {
    return exports.get(exports.size() - 1).leftOut();
  }

  @Override
  public List<Difference> faults() {
    return faults;
  }

  @Override
  public void close() {
    exports.forEach(History::close);
  }
}
