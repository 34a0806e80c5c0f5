package dev.minmove.solver.model;

import dev.minmove.solver.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Labels and requirements as sorted numbers, so that matching them compares no strings. */
final class LabelIndex {
  private static final int[] NONE = {};

  private final Map<Map.Entry<String, String>, Integer> labelNumbers = new HashMap<>();
  private final int[] requirementOfJob;
  private final int[][] requirements;
  private final int[][] offered;

  LabelIndex(Problem problem) {
    requirementOfJob = new int[problem.jobs().size()];
    List<int[]> distinct = new ArrayList<>();
    distinct.add(NONE);
    Map<Map<String, String>, Integer> numbers = new HashMap<>();
    for (int job = 0; job < requirementOfJob.length; job++) {
      Map<String, String> requires = problem.jobs().get(job).requires();
      if (!requires.isEmpty()) {
        Integer number = numbers.get(requires);
        if (number == null) {
          number = distinct.size();
          numbers.put(requires, number);
          distinct.add(numbered(requires));
        }
        requirementOfJob[job] = number;
      }
    }
    requirements = distinct.toArray(int[][]::new);
    offered = new int[problem.servers().size()][];
    for (int server = 0; server < offered.length; server++) {
      offered[server] = isEmpty() ? NONE : numbered(problem.servers().get(server).labels());
    }
  }

  private int[] numbered(Map<String, String> labels) {
    return labels.entrySet().stream()
        .mapToInt(label -> labelNumbers.computeIfAbsent(label, unused -> labelNumbers.size()))
        .sorted()
        .toArray();
  }

  boolean isEmpty() {
    return requirements.length == 1;
  }

  int requirement(int job) {
    return requirementOfJob[job];
  }

  boolean matches(int job, int server) {
    for (int label : requirements[requirementOfJob[job]]) {
      if (Arrays.binarySearch(offered[server], label) < 0) {
        return false;
      }
    }
    return true;
  }
}
