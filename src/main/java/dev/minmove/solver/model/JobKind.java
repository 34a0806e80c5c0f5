package dev.minmove.solver.model;

import org.jspecify.annotations.Nullable;

/** Equal for two jobs that differ in nothing but their name and their home. */
public record JobKind(Instance instance, int job) {
  @Override
  public boolean equals(@Nullable Object other) {
    if (!(other instanceof JobKind that)) {
      return false;
    }
    for (int r = 0; r < instance.resources(); r++) {
      if (instance.load(job, r) != instance.load(that.job, r)) {
        return false;
      }
    }
    return instance.cost(job) == instance.cost(that.job) && instance.rules().alike(job, that.job);
  }

  @Override
  public int hashCode() {
    long hash = instance.cost(job) * 8191L + instance.rules().hash(job);
    for (int r = 0; r < instance.resources(); r++) {
      hash = (hash + instance.load(job, r)) * 0x9e3779b97f4a7c15L;
    }
    return Long.hashCode(hash);
  }
}
