package dev.minmove.web.report;

import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The names of servers and jobs, by id. One that has no name is left out. */
public record GivenNames(Map<String, String> servers, Map<String, String> jobs) {
  /** Returns the names of just these, for a reply that mentions them. */
  GivenNames of(Stream<@Nullable String> serverIds, Stream<@Nullable String> jobIds) {
    return new GivenNames(pick(servers, serverIds), pick(jobs, jobIds));
  }

  static void note(Map<String, String> names, String id, @Nullable String name) {
    if (name != null) {
      names.put(id, name);
    }
  }

  private static Map<String, String> pick(Map<String, String> names, Stream<@Nullable String> ids) {
    Map<String, String> picked = new TreeMap<>();
    ids.filter(Objects::nonNull).forEach(id -> note(picked, id, names.get(id)));
    return picked;
  }
}
