package dev.minmove.solver.model;

/** A set of ints below a fixed limit, with every operation in constant time. */
public final class IntSet {
  private final IntList members = new IntList();
  private final int[] positionPlusOne;

  public IntSet(int limit) {
    positionPlusOne = new int[limit];
  }

  public int size() {
    return members.size();
  }

  public boolean isEmpty() {
    return members.isEmpty();
  }

  /** Returns a member. Their order depends only on the changes made so far. */
  public int get(int index) {
    return members.get(index);
  }

  public boolean contains(int value) {
    return positionPlusOne[value] > 0;
  }

  /** Adds or removes a value. */
  public void set(int value, boolean member) {
    if (member && !contains(value)) {
      members.add(value);
      positionPlusOne[value] = members.size();
    } else if (!member && contains(value)) {
      int position = positionPlusOne[value];
      positionPlusOne[members.get(members.size() - 1)] = position;
      members.swapRemove(position - 1);
      positionPlusOne[value] = 0;
    }
  }

  public int[] toArray() {
    return members.toArray();
  }
}
