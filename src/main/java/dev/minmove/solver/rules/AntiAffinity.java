package dev.minmove.solver.rules;

import dev.minmove.solver.Job;
import org.jspecify.annotations.Nullable;

/** Jobs with the same value never share a server. */
record AntiAffinity(String value) implements Quota {
  static @Nullable Quota of(Job job) {
    String value = job.antiAffinity();
    return value == null || value.isEmpty() ? null : new AntiAffinity(value);
  }

  @Override
  public int most() {
    return 1;
  }

  @Override
  public String group() {
    return "anti-affinity group " + value;
  }
}
