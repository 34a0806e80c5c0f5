package dev.minmove.solver.rules;

import dev.minmove.solver.Job;
import dev.minmove.solver.Server;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** For each label, the server has one of the values. */
record LabelChoices(Map<String, List<String>> choices) implements Condition {
  static @Nullable Condition of(Job job) {
    return job.requiresAny().isEmpty() ? null : new LabelChoices(job.requiresAny());
  }

  @Override
  public boolean metBy(Server server) {
    return choices.entrySet().stream().allMatch(choice -> has(server, choice));
  }

  @Override
  public String demand() {
    return "with " + describe(choices.entrySet().stream());
  }

  @Override
  public String refusal(Server server, String job) {
    return "lacks "
        + describe(choices.entrySet().stream().filter(choice -> !has(server, choice)))
        + ", which "
        + job
        + " requires";
  }

  static boolean has(Server server, Map.Entry<String, List<String>> choice) {
    String value = server.label(choice.getKey());
    return value != null && Collections.binarySearch(choice.getValue(), value) >= 0;
  }

  /** Returns "rack=r1 or r2, php=8". */
  static String describe(Stream<Map.Entry<String, List<String>>> choices) {
    return choices
        .map(choice -> choice.getKey() + "=" + Rules.some(choice.getValue(), " or "))
        .collect(Collectors.joining(", "));
  }
}
