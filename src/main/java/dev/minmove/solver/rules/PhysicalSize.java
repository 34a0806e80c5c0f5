package dev.minmove.solver.rules;

import dev.minmove.solver.Job;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Overcommit lets jobs share a server's resources. It does not let one job use more than all. */
record PhysicalSize(Resources load) implements Condition {
  /** Returns nothing for a job that is within {@code smallest}, in the resources that it names. */
  static @Nullable Condition of(Job job, Resources smallest) {
    for (int i = 0; i < smallest.size(); i++) {
      if (job.load().thousandths(smallest.name(i)) > smallest.thousandths(i)) {
        return new PhysicalSize(job.load());
      }
    }
    return null;
  }

  /** Returns the least size in each resource that is overcommitted. Elsewhere room is the limit. */
  static Resources smallest(List<Server> servers) {
    Map<String, Long> smallest = new TreeMap<>();
    for (Server server : servers) {
      for (int i = 0; i < server.overcommit().size(); i++) {
        String name = server.overcommit().name(i);
        smallest.merge(name, server.size().thousandths(name), Math::min);
      }
    }
    return Resources.ofThousandths(smallest);
  }

  @Override
  public boolean metBy(Server server) {
    return exceeded(server) == null;
  }

  private @Nullable String exceeded(Server server) {
    for (int i = 0; i < server.overcommit().size(); i++) {
      String name = server.overcommit().name(i);
      if (load.thousandths(name) > server.size().thousandths(name)) {
        return name;
      }
    }
    return null;
  }

  @Override
  public String demand() {
    return "of at least " + ShownAmounts.of(load) + " before overcommit";
  }

  @Override
  public String refusal(Server server, String job) {
    String name = Objects.requireNonNull(exceeded(server));
    return "has only "
        + name
        + " "
        + ShownAmounts.of(name, server.size().thousandths(name))
        + " before overcommit, and "
        + job
        + " needs "
        + ShownAmounts.of(name, load.thousandths(name));
  }

  @Override
  public String rule() {
    return "size";
  }
}
