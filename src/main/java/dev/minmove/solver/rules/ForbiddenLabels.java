package dev.minmove.solver.rules;

import dev.minmove.solver.Job;
import dev.minmove.solver.Server;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** For each label, the server has none of the values. */
record ForbiddenLabels(Map<String, List<String>> choices) implements Condition {
  static @Nullable Condition of(Job job) {
    return job.forbids().isEmpty() ? null : new ForbiddenLabels(job.forbids());
  }

  @Override
  public boolean metBy(Server server) {
    return choices.entrySet().stream().noneMatch(choice -> LabelChoices.has(server, choice));
  }

  @Override
  public String demand() {
    return "without " + LabelChoices.describe(choices.entrySet().stream());
  }

  @Override
  public String refusal(Server server, String job) {
    String labels =
        choices.entrySet().stream()
            .filter(choice -> LabelChoices.has(server, choice))
            .map(choice -> choice.getKey() + "=" + server.label(choice.getKey()))
            .collect(Collectors.joining(", "));
    return "has " + labels + ", which " + job + " forbids";
  }
}
