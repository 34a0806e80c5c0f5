package dev.minmove.format.platform;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.fleet.event.EventCheck;
import dev.minmove.format.file.Snapshots;
import dev.minmove.format.json.Json;
import dev.minmove.format.json.SnapshotJson;
import dev.minmove.format.text.InputOptions;
import dev.minmove.format.text.Source;
import dev.minmove.solver.Job;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Server;
import java.util.ArrayList;
import java.util.List;

/** An export as it was read. Every one must also pass as a snapshot in JSON, and as events. */
record Converted(Problem problem, String notes) {
  static Converted of(String export) {
    return of(export.getBytes(UTF_8), GuestSizing.IN_USE);
  }

  static Converted of(byte[] export, GuestSizing sizing) {
    List<String> notes = new ArrayList<>();
    InputOptions options = InputOptions.DEFAULT.withWarnings(notes::add).withSizing(sizing);
    Problem problem = Snapshots.read(Source.of("export", export, options));
    byte[] json = Json.bytes(out -> SnapshotJson.write(out, problem));
    assertThat(Snapshots.read(Source.of("snapshot", json, InputOptions.DEFAULT)))
        .isEqualTo(problem);
    assertThat(Snapshots.events(problem, "fleet", null))
        .allMatch(event -> EventCheck.findFault(event).isEmpty());
    return new Converted(problem, String.join("\n", notes));
  }

  Job job(String id) {
    return problem.jobs().stream().filter(job -> job.id().equals(id)).findAny().orElseThrow();
  }

  Server server(String id) {
    return problem.servers().stream()
        .filter(server -> server.id().equals(id))
        .findAny()
        .orElseThrow();
  }

  List<String> jobIds() {
    return problem.jobs().stream().map(Job::id).toList();
  }

  List<String> pinned() {
    return problem.jobs().stream().filter(Job::pinned).map(Job::id).toList();
  }
}
