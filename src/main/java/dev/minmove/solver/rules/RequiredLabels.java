package dev.minmove.solver.rules;

import dev.minmove.solver.Job;
import dev.minmove.solver.Server;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The server has all of these labels. */
public record RequiredLabels(Map<String, String> labels) implements Condition {
  static @Nullable Condition of(Job job) {
    return job.requires().isEmpty() ? null : new RequiredLabels(job.requires());
  }

  @Override
  public boolean metBy(Server server) {
    return server.labels().entrySet().containsAll(labels.entrySet());
  }

  @Override
  public String demand() {
    return "with " + describe(labels);
  }

  @Override
  public String refusal(Server server, String job) {
    Map<String, String> missing = new TreeMap<>(labels);
    missing.entrySet().removeAll(server.labels().entrySet());
    return "lacks " + describe(missing) + ", which " + job + " requires";
  }

  /** Returns "disk=ssd, php=8". */
  public static String describe(Map<String, String> labels) {
    return new TreeMap<>(labels)
        .entrySet().stream().map(Object::toString).collect(Collectors.joining(", "));
  }
}
