package dev.minmove.fleet.inventory;

import dev.minmove.solver.Resources;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/** The names of the resources in a fleet: who uses each, and one copy for all loads to share. */
public final class ResourceNames {
  private static final int MAX_SHAPES = 256;

  private final SortedMap<String, Integer> inLoads = new TreeMap<>();
  private final Map<String, Integer> inCapacities = new HashMap<>();
  private final Numbering<String> inUse = new Numbering<>();
  private final Map<List<String>, Resources> shapes = new HashMap<>();

  private int loads;
  private long changes;

  ResourceNames() {}

  /** Returns how many loads name each resource. */
  SortedMap<String, Integer> inLoads() {
    return inLoads;
  }

  /** Returns how many jobs have a load. */
  int loads() {
    return loads;
  }

  /** Returns a number that grows whenever those counts change. */
  long changes() {
    return changes;
  }

  /** Returns the names by the numbers that they have in the ledgers. */
  Numbering<String> numbers() {
    return inUse;
  }

  public int size() {
    return inUse.values().size();
  }

  /** Adds those names of some amounts that the fleet does not have to a set. */
  public void collectNew(Resources amounts, Set<String> names) {
    for (int i = 0; i < amounts.size(); i++) {
      if (inUse.of(amounts.name(i)) < 0) {
        names.add(amounts.name(i));
      }
    }
  }

  /** Returns whether any server has a capacity. */
  public boolean anyListed() {
    return !inCapacities.isEmpty();
  }

  /** Returns the resources that loads name and no capacity does, in order. */
  public List<String> unlisted() {
    return size() == inCapacities.size()
        ? List.of()
        : inLoads.keySet().stream().filter(name -> !inCapacities.containsKey(name)).toList();
  }

  void countLoad(Resources load, int sign) {
    loads += load.size() == 0 ? 0 : sign;
    changes++;
    count(inLoads, load, sign);
  }

  void countCapacity(Resources capacity, int sign) {
    count(inCapacities, capacity, sign);
  }

  private void count(Map<String, Integer> counts, Resources amounts, int sign) {
    for (int i = 0; i < amounts.size(); i++) {
      if (counts.merge(amounts.name(i), sign, Integer::sum) == 0) {
        counts.remove(amounts.name(i));
      }
      if (sign > 0) {
        inUse.acquire(amounts.name(i));
      } else {
        inUse.release(inUse.of(amounts.name(i)));
      }
    }
  }

  /** Returns a load updated by a reading, holding on to none of the reading's strings. */
  Resources update(Resources load, Resources reading) {
    long[] amounts = amountsOf(load);
    int read = 0;
    for (int i = 0; i < amounts.length && read < reading.size(); i++) {
      if (load.name(i).equals(reading.name(read))) {
        amounts[i] = reading.thousandths(read++);
      }
    }
    return read == reading.size() ? load.withThousandths(amounts) : shared(load.updatedBy(reading));
  }

  private Resources shared(Resources load) {
    List<String> names = new ArrayList<>();
    for (int i = 0; i < load.size(); i++) {
      names.add(load.name(i));
    }
    if (shapes.size() == MAX_SHAPES) {
      shapes.clear();
    }
    return shapes.computeIfAbsent(names, unused -> load).withThousandths(amountsOf(load));
  }

  private static long[] amountsOf(Resources resources) {
    long[] amounts = new long[resources.size()];
    for (int i = 0; i < amounts.length; i++) {
      amounts[i] = resources.thousandths(i);
    }
    return amounts;
  }
}
