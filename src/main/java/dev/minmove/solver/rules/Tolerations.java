package dev.minmove.solver.rules;

import dev.minmove.solver.Job;
import dev.minmove.solver.Server;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The server has no taint but these. */
record Tolerations(List<String> tolerated) implements Condition {
  static final Tolerations NONE = new Tolerations(List.of());

  static @Nullable Condition of(Job job) {
    return job.tolerates().isEmpty() ? null : new Tolerations(job.tolerates());
  }

  @Override
  public boolean metBy(Server server) {
    return tolerated.containsAll(server.taints());
  }

  @Override
  public String demand() {
    return tolerated.isEmpty()
        ? "without a taint"
        : "with no taint but " + Rules.some(tolerated, ", ");
  }

  @Override
  public String refusal(Server server, String job) {
    List<String> taints =
        server.taints().stream().filter(taint -> !tolerated.contains(taint)).toList();
    return "has the taint " + Rules.some(taints, ", ") + ", which " + job + " does not tolerate";
  }

  @Override
  public String rule() {
    return "taint";
  }
}
